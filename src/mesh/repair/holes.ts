import { addScaled, type Vec3 } from '../../core/vec.js';
import { nextCorner, vertexAt } from '../surface.js';
import type { Edges } from './weld.js';

/**
 * Makes a function that finds a shell's holes: the loops of vertices along its directed edges that have no opposite.
 * As many such edges enter a vertex as leave it, so they always form loops, whatever is wrong with the shell.
 */
export function holeFinder(triangles: Uint32Array, facing: Int8Array, edges: Edges): (shell: number[]) => number[][] {
  const balance = new Int32Array(edges.degree.length);
  return (shell) => {
    for (const triangle of shell) {
      for (let half = 3 * triangle; half < 3 * triangle + 3; half++) {
        balance[edges.edgeOf[half]] += facing[triangle] * Math.sign(triangles[nextCorner(half)] - triangles[half]);
      }
    }
    const leaving = new Map<number, number[]>();
    for (const triangle of shell) {
      for (let half = 3 * triangle; half < 3 * triangle + 3; half++) {
        for (const edge = edges.edgeOf[half]; balance[edge]; balance[edge] -= Math.sign(balance[edge])) {
          const ends = [triangles[half], triangles[nextCorner(half)]];
          const [from, to] = ends.sort((a, b) => (a - b) * balance[edge]);
          if (!leaving.get(from)?.push(to)) leaving.set(from, [to]);
        }
      }
    }
    return traceLoops(leaving);
  };
}

/** Holes that touch in a vertex come out as loops of their own. */
function traceLoops(leaving: Map<number, number[]>): number[][] {
  const loops: number[][] = [];
  for (const start of leaving.keys()) {
    const path = [start];
    const places = new Map([[start, 0]]);
    for (let to; (to = leaving.get(path.at(-1)!)!.pop()) !== undefined;) {
      const place = places.get(to);
      if (place === undefined) {
        places.set(to, path.push(to) - 1);
      } else {
        const rest = path.splice(place + 1);
        for (const vertex of rest) places.delete(vertex);
        loops.push([to, ...rest]);
      }
    }
  }
  return loops;
}

/**
 * The hub of the fan that caps a hole: the centroid of its rim. A flat hole need not be convex, since the parts of the
 * fan that lie outside it face both ways and cancel.
 */
export function hubOf(positions: Float32Array, loop: number[]): Vec3 {
  return loop.reduce((sum: Vec3, vertex) => addScaled(sum, vertexAt(positions, vertex), 1 / loop.length), [0, 0, 0]);
}
