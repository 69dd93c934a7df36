import { nextCorner, type Surface } from '../surface.js';
import { TripleTable } from './triple-table.js';

/** Makes one vertex of all those that the triangles have in exactly one place. */
export function weld({ positions, triangles }: Surface): Surface {
  // Adding 0 turns −0 into 0.
  const bits = new Int32Array(positions.map((value) => value + 0).buffer);
  const table = new TripleTable(positions.length / 3);
  const welded = new Float32Array(positions.length);
  const corners = triangles.map((vertex) => {
    const id = table.add(bits[3 * vertex], bits[3 * vertex + 1], bits[3 * vertex + 2]);
    for (let axis = 0; axis < 3; axis++) welded[3 * id + axis] = positions[3 * vertex + axis];
    return id;
  });
  return { positions: welded.slice(0, 3 * table.size), triangles: corners };
}

/**
 * Keeps one of each triangle, whichever way its copies face, and none that has the same vertex twice. `counts` tells
 * how many copies each triangle stands for already.
 */
export function uniqueTriangles(
  triangles: Uint32Array,
  counts?: Uint32Array,
): { triangles: Uint32Array; copies: Uint32Array } {
  const table = new TripleTable(triangles.length / 3);
  const unique = new Uint32Array(triangles.length);
  const copies = new Uint32Array(triangles.length / 3);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    if (a === b || b === c || c === a) continue;
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    const id = table.add(low, a + b + c - low - high, high);
    if (!copies[id]) for (let i = 0; i < 3; i++) unique[3 * id + i] = triangles[at + i];
    copies[id] += counts?.[at / 3] ?? 1;
  }
  return { triangles: unique.subarray(0, 3 * table.size), copies: copies.subarray(0, table.size) };
}

export interface Edges {
  /** For each half-edge, the number of its undirected edge. */
  edgeOf: Uint32Array;
  /** For each edge, how many triangles have it: 1 on a rim, 2 where the surface is manifold. */
  degree: Uint32Array;
  /** For each edge, the XOR of its half-edges. Where there are two, XOR with one gives the other. */
  pair: Uint32Array;
}

export function findEdges(triangles: Uint32Array): Edges {
  const table = new TripleTable(triangles.length);
  const [edgeOf, degree, pair] = [0, 1, 2].map(() => new Uint32Array(triangles.length));
  for (let half = 0; half < triangles.length; half++) {
    const [from, to] = [triangles[half], triangles[nextCorner(half)]];
    const edge = (edgeOf[half] = table.add(Math.min(from, to), Math.max(from, to), 0));
    degree[edge]++;
    pair[edge] ^= half;
  }
  return { edgeOf, degree: degree.subarray(0, table.size), pair };
}

/** The half-edges that no other triangle shares. */
export function rimOf({ edgeOf, degree }: Edges): number[] {
  const rim: number[] = [];
  for (let half = 0; half < edgeOf.length; half++) if (degree[edgeOf[half]] === 1) rim.push(half);
  return rim;
}
