import { addScaled, scale, transformPoint, type Vec3 } from '../core/vec.js';
import { nextCorner, vertexAt, type Surface } from './surface.js';

/**
 * Where the posed surface has `level` along the world's `axis`, as segments that all have the material on the same
 * side. A vertex in the plane counts as below it, so the segments close into loops.
 */
export function sectionOf(
  { positions, triangles }: Surface,
  pose: number[],
  axis: number,
  level: number,
): [Vec3, Vec3][] {
  const [x, y, z, offset] = [pose[axis], pose[4 + axis], pose[8 + axis], pose[12 + axis] - level];
  const heights = new Float64Array(positions.length / 3);
  for (let at = 0; at < positions.length; at += 3)
    heights[at / 3] = x * positions[at] + y * positions[at + 1] + z * positions[at + 2] + offset;
  const segments: [Vec3, Vec3][] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    let ends: Vec3[] | undefined;
    for (let corner = 0; corner < 3; corner++) {
      const p = triangles[at + corner];
      const q = triangles[nextCorner(at + corner)];
      if (heights[p] > 0 === heights[q] > 0) continue;
      const share = heights[p] / (heights[p] - heights[q]);
      const point = addScaled(scale(vertexAt(positions, p), 1 - share), vertexAt(positions, q), share);
      (ends ??= [])[Number(heights[p] > 0)] = transformPoint(pose, point);
    }
    if (ends) segments.push(ends as [Vec3, Vec3]);
  }
  return segments;
}
