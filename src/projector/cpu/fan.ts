// A fan is the rays of one line of pixels that is parallel to the bricks' fastest axis, as the columns are in a PA or a
// lateral view, in an orbit and on a linac's gantry. They differ only along that axis, so they are set up once for all.
import { addScaled, dot, scale, type Vec3 } from '../../core/vec.js';
import type { Job } from '../backend.js';
import type { Extent } from '../bricks.js';
import { valueAt, type Rays } from '../rays.js';
import type { HeldBrick } from './heap.js';
import { deepestWay, sourceInIndex } from './shadow.js';
import { clipPlane, MAX_LOAD_PITCH } from './slices.js';

/** In voxels. A line that strays no further than this from the axis, over its whole length, counts as parallel. */
const MAX_STRAY = 1e-8;

/**
 * Whether the rows (0) or the columns (1) of pixels are fans that the SIMD kernel can take: none of the rays is driven by
 * the axis `a`, begins or ends within the `extent` of all bricks, or lies too far from the next. All bricks must get the
 * same answer, since the two kernels may round differently at a brick's face.
 */
export function fanDirection({ rays: [rays], width, height }: Job, extent: Extent, a: number): 0 | 1 | undefined {
  const way = deepestWay(extent, rays);
  if (way === undefined) return undefined;
  const inPlane = (ray: Vec3): Vec3 => ray.map((part, axis) => (axis === a ? 0 : part)) as Vec3;
  const beam = inPlane(valueAt(rays.direction, width / 2, height / 2));
  const corners = [0, width].flatMap((x) => [0, height].map((y) => valueAt(rays.direction, x, y)));
  const steepest = Math.max(...corners.map((ray) => Math.abs(ray[a])));
  if (!corners.every((ray) => dot(ray, beam) > Math.SQRT2 * steepest * Math.hypot(...beam))) return undefined;
  return ([0, 1] as const).find((direction) => {
    const pitch = sourceInIndex(rays) ? scale(rays.direction[direction], way) : rays.point[direction];
    const stray = Math.hypot(...inPlane(pitch)) * (direction ? height : width);
    return stray < MAX_STRAY && Math.abs(pitch[a]) < MAX_LOAD_PITCH;
  });
}

/** Adds `count` rays, from (x, y) to the right, to the SIMD kernel's sums. `knee` is a texel value. */
export function addFan(
  brick: HeldBrick,
  rays: Rays,
  a: number,
  x: number,
  y: number,
  count: number,
  knee: number,
): void {
  const { low, high, strides, place } = brick;
  const [point, ray] = [valueAt(rays.point, 0.5, y + 0.5), valueAt(rays.direction, 0.5, y + 0.5)];
  const [one, other] = [a === 0 ? 1 : 0, a === 2 ? 1 : 2];
  const [b, m] = Math.abs(ray[other]) > Math.abs(ray[one]) ? [one, other] : [other, one];
  // Ray i of the line crosses slice k at origin + k · step, and along a at i · (originPerRay + k · stepPerRay) more.
  const step = scale(ray, 1 / ray[m]);
  const origin = addScaled(point, step, -point[m]);
  const stepPerRay = rays.direction[0][a] / ray[m];
  const originPerRay = rays.point[0][a] - point[m] * stepPerRay;
  const [first, end] = clipPlane(brick, [a, b, m], origin[b], step[b]);
  if (first >= end) return;
  // The square of its step's length in millimetres is a polynomial in i.
  const mm = addScaled(addScaled(scale(rays.axes[0], step[0]), rays.axes[1], step[1]), rays.axes[2], step[2]);
  const mmPerRay = scale(rays.axes[a], stepPerRay);
  // prettier-ignore
  place!.simd.addFan(
    x, count, first, end,
    place!.address + 2 * (first - low[m]) * strides[m], 2 * strides[b], 2 * strides[m], low[a], high[a], low[b], high[b],
    origin[a], step[a], originPerRay, stepPerRay, origin[b], step[b],
    dot(mm, mm), 2 * dot(mm, mmPerRay), dot(mmPerRay, mmPerRay), knee,
  );
}
