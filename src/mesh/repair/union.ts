// Makes one solid of parts that overlap: of all their triangles, only what has material on just one side is kept.
import { add, normalize, scale } from '../../core/vec.js';
import { cornersOf, normalOf, withoutCollapsed, type Surface } from '../surface.js';
import { holeFinder } from './holes.js';
import { castParallelRays, rayBudget, toRayFrame, verticesInRayFrame } from './parallel-rays.js';
import { splitTriangles, type Fragment } from './split-triangles.js';
import { fillTJunctions, snapVertices } from './stitch.js';
import { findEdges, rimOf, weld } from './weld.js';

const MAX_UNION_TRIANGLES = 500_000;

/** The fragments that part a positive winding number from the rest, and of those that coincide only the first. */
function outerFragments(surface: Surface, fragments: Fragment[], epsilon: number): Fragment[] | undefined {
  const points = fragments.map(({ polygon }) => toRayFrame(scale(polygon.reduce(add), 1 / polygon.length)));
  const tilts = fragments.map(({ triangle }) => toRayFrame(normalize(normalOf(cornersOf(surface, triangle))))[2]);
  // The winding number just past each fragment and just before it, along its ray.
  const [past, before] = [new Int32Array(points.length), new Int32Array(points.length)];
  const isCopy = new Uint8Array(points.length);
  const vertices = verticesInRayFrame(surface);
  const isDone = castParallelRays(vertices, surface.triangles, points, rayBudget(surface), (i, triangle, z, sign) => {
    const height = (z - points[i][2]) * Math.abs(tilts[i]);
    if (height > epsilon) past[i] += sign;
    if (height >= -epsilon) before[i] += sign;
    if (Math.abs(height) <= epsilon && triangle < fragments[i].triangle && sign * tilts[i] > 0) isCopy[i] = 1;
  });
  if (!isDone) return undefined;
  return fragments.filter((_, i) => !isCopy[i] && Number(before[i] > 0) - Number(past[i] > 0) === Math.sign(tilts[i]));
}

/**
 * Closes the gaps without area that stitching has left. Rims that touch may be the two sides of one cut, so they are
 * all joined to one vertex: then their fans cancel.
 */
function closeSlits(triangles: Uint32Array): Uint32Array {
  const all = Array.from({ length: triangles.length / 3 }, (_, triangle) => triangle);
  const loops = holeFinder(triangles, new Int8Array(all.length).fill(1), findEdges(triangles))(all);
  const parents = new Map<number, number>();
  function rootOf(vertex: number): number {
    let root = vertex;
    while (parents.has(root)) root = parents.get(root)!;
    if (root !== vertex) parents.set(vertex, root);
    return root;
  }
  for (const loop of loops) {
    for (const vertex of loop) if (rootOf(vertex) !== rootOf(loop[0])) parents.set(rootOf(vertex), rootOf(loop[0]));
  }
  const fans = loops.flatMap((loop) => loop.flatMap((to, i) => [rootOf(to), to, loop.at(i - 1)!]));
  return withoutCollapsed(new Uint32Array([...triangles, ...fans]));
}

/**
 * The closed surface of where the winding number of a closed surface is positive. Points within `epsilon` count as
 * one, so the caller should check the result. Undefined if the surface is too large.
 */
export function unite(surface: Surface, epsilon: number): Surface | undefined {
  if (surface.triangles.length > 3 * MAX_UNION_TRIANGLES) return undefined;
  const fragments = splitTriangles(surface, epsilon);
  const outer = fragments && outerFragments(surface, fragments, epsilon);
  if (!outer) return undefined;

  const coordinates: number[] = [];
  for (const { polygon } of outer) {
    for (let i = 2; i < polygon.length; i++) coordinates.push(...polygon[0], ...polygon[i - 1], ...polygon[i]);
  }
  const corners = new Uint32Array(coordinates.length / 3).map((_, corner) => corner);
  const { positions, triangles: welded } = weld({ positions: new Float32Array(coordinates), triangles: corners });
  let triangles = withoutCollapsed(welded);
  for (const stitch of [snapVertices, fillTJunctions]) {
    const rim = rimOf(findEdges(triangles));
    if (rim.length) triangles = withoutCollapsed(stitch({ positions, triangles }, rim, 4 * epsilon));
  }
  return { positions, triangles: closeSlits(triangles) };
}
