import { addScaled, cross, dot, length, normalize, subtract, type Vec3 } from '../../core/vec.js';
import { cornersOf, normalOf, type Surface } from '../surface.js';
import { neighbourFinder } from './box-tree.js';

/** A convex part of a triangle that no other triangle passes through. */
export interface Fragment {
  triangle: number;
  polygon: Vec3[];
}

/** Tests of a triangle or a fragment against another triangle: a few seconds' worth. */
const MAX_TESTS = 2e7;

/** Signed distances from a plane, which are 0 within `epsilon` of it. */
function heightsOver(polygon: Vec3[], origin: Vec3, normal: Vec3, epsilon: number): number[] {
  const level = dot(origin, normal);
  return polygon.map((point) => (Math.abs(dot(point, normal) - level) > epsilon ? dot(point, normal) - level : 0));
}

/** The parts of a convex polygon above and below a plane, and the points of its outline that lie in the plane. */
function slice(polygon: Vec3[], heights: number[]): { above: Vec3[]; below: Vec3[]; level: Vec3[] } {
  const [above, below, level]: Vec3[][] = [[], [], []];
  polygon.forEach((point, i) => {
    const next = (i + 1) % polygon.length;
    if (heights[i] >= 0) above.push(point);
    if (heights[i] <= 0) below.push(point);
    if (heights[i] === 0) level.push(point);
    if (heights[i] * heights[next] >= 0) return;
    const crossing = addScaled(point, subtract(polygon[next], point), heights[i] / (heights[i] - heights[next]));
    for (const list of [above, below, level]) list.push(crossing);
  });
  return { above, below, level };
}

/** Cuts in two each of a triangle's polygons that the segment from p to q, in their plane, passes through. */
function cutAlong(polygons: Vec3[][], normal: Vec3, p: Vec3, q: Vec3, epsilon: number): void {
  const [along, reach] = [normalize(subtract(q, p)), length(subtract(q, p))];
  const across = cross(along, normal);
  for (let i = polygons.length - 1; i >= 0; i--) {
    const heights = heightsOver(polygons[i], p, across, epsilon);
    if (Math.min(...heights) >= 0 || Math.max(...heights) <= 0) continue;
    const { above, below, level } = slice(polygons[i], heights);
    const chord = level.map((point) => dot(subtract(point, p), along));
    if (Math.min(reach, Math.max(...chord)) - Math.max(0, Math.min(...chord)) <= epsilon) continue;
    polygons[i] = above;
    polygons.push(below);
  }
}

/** Cuts each triangle where others meet it. Undefined if that would take too long. */
export function splitTriangles(surface: Surface, epsilon: number): Fragment[] | undefined {
  const neighboursOf = neighbourFinder(surface, epsilon);
  const fragments: Fragment[] = [];
  let tests = 0;
  for (let triangle = 0; triangle < surface.triangles.length / 3; triangle++) {
    const corners = cornersOf(surface, triangle);
    const normal = normalize(normalOf(corners));
    if (!length(normal)) continue;
    const polygons: Vec3[][] = [corners];
    for (const neighbour of neighboursOf(triangle)) {
      if ((tests += polygons.length) > MAX_TESTS) return undefined;
      const other = cornersOf(surface, neighbour);
      const { level } = slice(other, heightsOver(other, corners[0], normal, epsilon));
      // Two points if it passes through the plane, and three if it lies in it.
      for (let i = 0; i < level.length; i++)
        for (let j = 0; j < i; j++) cutAlong(polygons, normal, level[i], level[j], epsilon);
    }
    for (const polygon of polygons) fragments.push({ triangle, polygon });
  }
  return fragments;
}
