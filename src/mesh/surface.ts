import { cross, subtract, type Vec3 } from '../core/vec.js';
import type { Mesh } from './mesh.js';

/** Triangles as a file has them: they need not be welded, closed or oriented. */
export type Surface = Pick<Mesh, 'positions' | 'triangles'>;

export const vertexAt = (positions: ArrayLike<number>, vertex: number): Vec3 => [
  positions[3 * vertex],
  positions[3 * vertex + 1],
  positions[3 * vertex + 2],
];

export const cornersOf = ({ positions, triangles }: Surface, triangle: number): [Vec3, Vec3, Vec3] => [
  vertexAt(positions, triangles[3 * triangle]),
  vertexAt(positions, triangles[3 * triangle + 1]),
  vertexAt(positions, triangles[3 * triangle + 2]),
];

/** Outward, and as long as twice the triangle's area. */
export const normalOf = ([a, b, c]: [Vec3, Vec3, Vec3]): Vec3 => cross(subtract(b, a), subtract(c, a));

/** Half-edge h runs from the vertex `triangles[h]` to `triangles[nextCorner(h)]`. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

export function flipTriangle(triangles: Uint32Array, triangle: number): void {
  const second = triangles[3 * triangle + 1];
  triangles[3 * triangle + 1] = triangles[3 * triangle + 2];
  triangles[3 * triangle + 2] = second;
}

/** The triangles that do not have one vertex twice. */
export function withoutCollapsed(triangles: Uint32Array): Uint32Array {
  const kept = new Uint32Array(triangles.length);
  let count = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    if (a !== b && b !== c && c !== a) for (let k = 0; k < 3; k++) kept[count++] = triangles[at + k];
  }
  return kept.slice(0, count);
}

/** The surface without the vertices that no triangle uses. */
export function dropUnusedVertices({ positions, triangles }: Surface): Surface {
  const renumbered = new Int32Array(positions.length / 3).fill(-1);
  const kept = new Float32Array(positions.length);
  let count = 0;
  const corners = triangles.map((vertex) => {
    if (renumbered[vertex] < 0) {
      for (let axis = 0; axis < 3; axis++) kept[3 * count + axis] = positions[3 * vertex + axis];
      renumbered[vertex] = count++;
    }
    return renumbered[vertex];
  });
  return { positions: kept.slice(0, 3 * count), triangles: corners };
}
