import { TripleTable } from './repair/triple-table.js';
import { withoutCollapsed, type Surface } from './surface.js';

/**
 * A coarser surface, after Rossignac and Borrel: the vertices in each cube of this side become one, at their mean.
 * It stays closed, since a triangle is dropped only when two of its edges cancel. A surface that would vanish is given
 * back as it is.
 */
export function clusterVertices(surface: Surface, cellMm: number): Surface {
  const { positions } = surface;
  const cells = new TripleTable(positions.length / 3);
  const cellAt = (at: number): number => Math.floor(positions[at] / cellMm);
  const clusterOf = new Uint32Array(positions.length / 3).map((_, vertex) =>
    cells.add(cellAt(3 * vertex), cellAt(3 * vertex + 1), cellAt(3 * vertex + 2)),
  );
  const triangles = withoutCollapsed(surface.triangles.map((vertex) => clusterOf[vertex]));
  if (!triangles.length) return surface;

  const [sums, counts] = [new Float64Array(3 * cells.size), new Uint32Array(cells.size)];
  clusterOf.forEach((cluster, vertex) => {
    counts[cluster]++;
    for (let axis = 0; axis < 3; axis++) sums[3 * cluster + axis] += positions[3 * vertex + axis];
  });
  return { positions: new Float32Array(sums.map((sum, i) => sum / counts[Math.floor(i / 3)])), triangles };
}
