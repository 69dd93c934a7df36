// A structure's surface at several levels of detail, each with the list of its edges.
import { column, cross, dot, length } from '../../core/vec.js';
import { clusterVertices } from '../../mesh/cluster-vertices.js';
import { cornersOf, normalOf, type Surface } from '../../mesh/surface.js';
import type { Grid } from '../../volume/bounds.js';
import { countVoxels } from '../../volume/labels/runs.js';
import { voxelSurface } from './voxel-surface.js';

/** A triangle's vertices a, b and c are in rising order, whichever way it faces. */
export interface EdgedSurface extends Surface {
  /** Two vertices an edge, the lower first. */
  edges: Uint32Array;
  /** For each triangle, its edges ab, bc and ac. */
  sides: Uint32Array;
}

/** Finest first. A cell is at most `thicknesses` times as wide as the structure is thick, or a rib would collapse. */
const LEVELS = [
  { triangles: 200_000, thicknesses: 0.5 },
  { triangles: 3000, thicknesses: 1.5 },
  { triangles: 500, thicknesses: 3 },
];
/** About how many triangles clustering leaves in the area of a cell's face. */
const TRIANGLES_PER_CELL = 2.5;

function withEdges({ positions, triangles }: Surface): EdgedSurface {
  const [sorted, sides] = [triangles.slice(), triangles.slice()];
  const edges: number[] = [];
  // The edges that start at a vertex form a linked list.
  const lastAt = new Int32Array(positions.length / 3).fill(-1);
  const previous: number[] = [];
  function edgeOf(from: number, to: number): number {
    for (let edge = lastAt[from]; edge >= 0; edge = previous[edge]) if (edges[2 * edge + 1] === to) return edge;
    edges.push(from, to);
    return (lastAt[from] = previous.push(lastAt[from]) - 1);
  }
  for (let at = 0; at < triangles.length; at += 3) {
    const [p, q, r] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const a = (sorted[at] = Math.min(p, q, r));
    const c = (sorted[at + 2] = Math.max(p, q, r));
    const b = (sorted[at + 1] = p + q + r - a - c);
    sides[at] = edgeOf(a, b);
    sides[at + 1] = edgeOf(b, c);
    sides[at + 2] = edgeOf(a, c);
  }
  return { positions, triangles: sorted, edges: Uint32Array.from(edges), sides };
}

/** From about this many triangles, which is close enough for choosing a cell's size. */
const AREA_SAMPLES = 4001;

function estimateArea(surface: Surface): number {
  const count = surface.triangles.length / 3;
  const step = Math.ceil(count / AREA_SAMPLES);
  let area = 0;
  for (let triangle = 0; triangle < count; triangle += step) area += length(normalOf(cornersOf(surface, triangle))) / 2;
  return area * step;
}

/** One surface for each of `LEVELS`. */
export function surfaceLevels(grid: Grid, runs: Uint32Array): EdgedSurface[] {
  const whole = voxelSurface(grid, runs);
  const area = estimateArea(whole);
  const [x, y, z] = [0, 1, 2].map((axis) => column(grid.indexToWorld, axis));
  const thicknessMm = (2 * countVoxels(runs) * Math.abs(dot(x, cross(y, z)))) / area;
  return LEVELS.map(({ triangles, thicknesses }) => {
    const cellMm = Math.min(Math.sqrt((TRIANGLES_PER_CELL * area) / triangles), thicknesses * thicknessMm);
    return withEdges(whole.triangles.length > 3 * triangles ? clusterVertices(whole, cellMm) : whole);
  });
}
