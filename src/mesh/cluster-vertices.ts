import type { Surface } from './surface.js';

/**
 * A coarser surface: the vertices in each cube of this side become one, at their mean. It stays closed, since a triangle
 * is dropped only when two of its edges cancel. A surface that would vanish is given back as it is.
 */
export function clusterVertices(surface: Surface, cellMm: number): Surface {
  const { positions, triangles } = surface;
  const clusters = new Map<string, number>();
  const sums: number[] = [];
  const clusterOf = new Uint32Array(positions.length / 3).map((_, vertex) => {
    const [x, y, z] = [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
    const cell = `${Math.floor(x / cellMm)} ${Math.floor(y / cellMm)} ${Math.floor(z / cellMm)}`;
    if (!clusters.has(cell)) clusters.set(cell, sums.push(0, 0, 0, 0) / 4 - 1);
    const cluster = clusters.get(cell)!;
    [x, y, z, 1].forEach((value, k) => (sums[4 * cluster + k] += value));
    return cluster;
  });
  const kept: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [clusterOf[triangles[at]], clusterOf[triangles[at + 1]], clusterOf[triangles[at + 2]]];
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  if (!kept.length) return surface;
  const mean = (cluster: number, axis: number): number => sums[4 * cluster + axis] / sums[4 * cluster + 3];
  return {
    positions: new Float32Array(3 * clusters.size).map((_, i) => mean(Math.floor(i / 3), i % 3)),
    triangles: Uint32Array.from(kept),
  };
}
