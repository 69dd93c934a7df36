import { add, addScaled, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { cornersOf, normalOf } from '../surface.js';
import { castParallelRays, rayBudget, toRayFrame, verticesInRayFrame } from './parallel-rays.js';
import type { ClosedSurface, Shell } from './shells.js';

const SPREAD_SAMPLES = 6;
const SAMPLES = 6 + SPREAD_SAMPLES;

/** Points just inside a shell, so that they are not in one that it touches: its six extremes, and some all over it. */
function samplesOf(surface: ClosedSurface, { start, caps, volume }: Shell): Vec3[] {
  const { positions, triangles } = surface;
  const corners = new Array<number>(6).fill(3 * start);
  for (let corner = 3 * start; corner < 3 * caps; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * triangles[corner] + axis];
      if (value < positions[3 * triangles[corners[axis]] + axis]) corners[axis] = corner;
      if (value > positions[3 * triangles[corners[axis + 3]] + axis]) corners[axis + 3] = corner;
    }
  }
  for (let i = 0.5; i < SPREAD_SAMPLES; i++)
    corners.push(3 * Math.floor(start + ((caps - start) * i) / SPREAD_SAMPLES));
  return corners.map((corner, i) => {
    const points = cornersOf(surface, Math.floor(corner / 3));
    const centroid = scale(points.reduce(add), 1 / 3);
    const point = i < 6 ? addScaled(points[corner % 3], subtract(centroid, points[corner % 3]), 0.02) : centroid;
    return toRayFrame(addScaled(point, normalize(normalOf(points)), -1e-4 * Math.cbrt(volume)));
  });
}

/**
 * For each shell, whether it bounds a cavity: whether the smallest shell round it bounds material. Undefined if the
 * shells are too tangled to tell.
 */
export function findCavities(surface: ClosedSurface): boolean[] | undefined {
  const { shells, triangles } = surface;
  if (shells.length === 1) return [false];
  const points = shells.flatMap((shell) => samplesOf(surface, shell));
  const shellOf = new Uint32Array(triangles.length / 3);
  shells.forEach(({ start, end }, shell) => shellOf.fill(shell, start, end));

  // For each point, the shells that hold it. Crossings come shell by shell, so one running winding number will do.
  const holders = points.map((): number[] => []);
  const winding = new Int32Array(points.length);
  const vertices = verticesInRayFrame(surface);
  const isDone = castParallelRays(vertices, triangles, points, rayBudget(surface), (point, triangle, z, sign) => {
    const shell = shellOf[triangle];
    if (z <= points[point][2] || shells[shell].volume <= shells[Math.floor(point / SAMPLES)].volume) return;
    if (holders[point].at(-1) !== shell) {
      holders[point].push(shell);
      winding[point] = 0;
    }
    if (!(winding[point] += sign)) holders[point].pop();
  });
  if (!isDone) return undefined;

  const isCavity = shells.map(() => false);
  for (const inner of [...shells.keys()].sort((a, b) => shells[b].volume - shells[a].volume)) {
    const held = new Map<number, number>();
    for (const outer of holders.slice(SAMPLES * inner, SAMPLES * (inner + 1)).flat()) {
      held.set(outer, (held.get(outer) ?? 0) + 1);
    }
    // A part that sticks out of another overlaps it. But one that the file faces the other way is meant as its cavity,
    // even if it breaks through a thin wall here and there.
    const [parent] = [...held]
      .filter(([outer, count]) => count >= (shells[outer].wasInward === shells[inner].wasInward ? 1 : 0.7) * SAMPLES)
      .map(([outer]) => outer)
      .sort((a, b) => shells[a].volume - shells[b].volume);
    isCavity[inner] = parent !== undefined && !isCavity[parent];
  }
  return isCavity;
}
