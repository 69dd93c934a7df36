// Which body lies under the pointer.
import { clamp } from '../../core/math.js';
import { addScaled, compose, invert, length, normalize, subtract } from '../../core/vec.js';
import { transformPoint, transformVector, type Vec3 } from '../../core/vec.js';
import { pixelRay, type Ray } from '../../geometry/project-point.js';
import { rayCrossings } from '../../mesh/intersect.js';
import { emptyValue, type Volume } from '../../volume/volume.js';
import type { Point } from '../camera/gestures.js';
import { toPixel, toScreen } from '../overlay/overlay.js';
import type { State } from '../state.js';
import { axisOf } from './axis.js';
import type { PlacedBody } from './bodies.js';

/** A wire or a bead is hit from this many CSS pixels away. */
const REACH = 8;

/** How far the voxel nearest to a point of index space lies above empty. */
export function contentAt({ data, dims: [nx, ny, nz], unit }: Volume, index: Vec3): number {
  const [x, y, z] = [Math.round(index[0]), Math.round(index[1]), Math.round(index[2])];
  const isInside = x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz;
  return isInside ? data[(z * ny + y) * nx + x] - emptyValue(unit) : 0;
}

function meets(body: PlacedBody, { origin, direction }: Ray): boolean {
  const toOwn = invert('mesh' in body ? body.pose : compose(body.pose, body.volume.indexToWorld));
  const [start, step] = [transformPoint(toOwn, origin), normalize(transformVector(toOwn, direction))];
  if ('mesh' in body) return rayCrossings(body.mesh, start, step).length > 0;
  const { dims } = body.volume;
  const nearest = dims.reduce((t, count, axis) => t + (count / 2 - start[axis]) * step[axis], 0);
  const reach = Math.hypot(...dims) / 2;
  for (let t = nearest - reach; t < nearest + reach; t++) {
    if (contentAt(body.volume, addScaled(start, step, t)) > 0) return true;
  }
  return false;
}

function distanceToSegment([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(x - x0 - share * dx, y - y0 - share * dy);
}

/** Its index. Shadows overlap, so the shortest body wins: a longer one can be reached elsewhere. */
export function bodyAt({ bodies = [], frame, size }: State, at: Point): number | undefined {
  if (!frame || !size) return undefined;
  const ray = pixelRay(frame.geometry, toPixel(frame, size, at));
  const hits = bodies.flatMap((body, index) => {
    const { head, tip, middle, isSlender } = axisOf(body);
    const [from, to] = (isSlender ? [head, tip] : [middle, middle]).map((point) => toScreen(frame, size, point));
    const isNear = 'mesh' in body && from && to && distanceToSegment(at, from, to) < REACH;
    return isNear || meets(body, ray) ? { index, span: length(subtract(tip, head)) } : [];
  });
  return hits.sort((a, b) => a.span - b.span)[0]?.index;
}
