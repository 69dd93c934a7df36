import type { Vec3 } from '../../core/vec.js';
import type { Surface } from '../surface.js';
import { castParallelRays, rayBudget, verticesInRayFrame } from './parallel-rays.js';

const RAYS_PER_SIDE = 64;

export interface Overlap {
  /** In mm³: where the winding number is positive. */
  volume: number;
  /** Where the winding number is neither 0 nor 1, as a share of that. */
  share: number;
}

/** Estimated with a grid of rays. Undefined if the surface is too tangled to tell. */
export function measureOverlap(surface: Surface): Overlap | undefined {
  const vertices = verticesInRayFrame(surface);
  const [xs, ys] = [0, 1].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < vertices.length; at += 3) {
      low = Math.min(low, vertices[at]);
      high = Math.max(high, vertices[at]);
    }
    return Array.from({ length: RAYS_PER_SIDE }, (_, i) => low + ((high - low) * (i + 0.5)) / RAYS_PER_SIDE);
  });
  const points = ys.flatMap((y) => xs.map((x): Vec3 => [x, y, 0]));
  const rays = points.map((): { z: number; sign: number }[] => []);
  // Crossings are kept, so their number is limited as well.
  let room = 2000 * points.length;
  const isDone = castParallelRays(vertices, surface.triangles, points, rayBudget(surface), (ray, _, z, sign) => {
    if (room-- > 0) rays[ray].push({ z, sign });
  });
  if (!isDone || room < 0) return undefined;

  let [inside, wrong] = [0, 0];
  for (const crossings of rays) {
    let [winding, last] = [0, 0];
    for (const { z, sign } of crossings.sort((a, b) => a.z - b.z)) {
      if (winding > 0) inside += z - last;
      if (winding < 0 || winding > 1) wrong += z - last;
      [winding, last] = [winding - sign, z];
    }
  }
  return { volume: inside * (xs[1] - xs[0]) * (ys[1] - ys[0]), share: inside ? wrong / inside : 0 };
}
