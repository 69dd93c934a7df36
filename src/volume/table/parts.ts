import type { Vec3 } from '../../core/vec.js';
import { emptyMask, has, runsOf, setRun, type Lattice, type BitMask } from './masks.js';

/** A connected component of a mask. */
export interface Part {
  /** As `runsOf` gives them. */
  runs: number[];
  count: number;
  /** The number of cells that it spans along each axis. */
  span: Vec3;
  /** Whether it reaches a side of the lattice. */
  isCut: boolean;
}

/** The longest side of a part's box, in millimetres. */
export const lengthOf = ({ span }: Part, { spacing }: Lattice): number =>
  Math.max(span[0] * spacing[0], span[1] * spacing[1], span[2] * spacing[2]);

export function cellsOf(runs: number[]): number[] {
  const cells: number[] = [];
  for (let run = 0; run < runs.length; run += 2) for (let cell = runs[run]; cell < runs[run + 1];) cells.push(cell++);
  return cells;
}

/** The share of a part that lies in a mask. */
export function shareIn(mask: BitMask, { runs, count }: Part): number {
  let sum = 0;
  for (let run = 0; run < runs.length; run += 2) {
    for (let cell = runs[run]; cell < runs[run + 1]; cell++) sum += has(mask, cell);
  }
  return sum / count;
}

export function maskOf(parts: Part[], lattice: Lattice): BitMask {
  const mask = emptyMask(lattice);
  for (const { runs } of parts) for (let run = 0; run < runs.length; run += 2) setRun(mask, runs[run], runs[run + 1]);
  return mask;
}

/** Union–find over runs: the first run of the part that each run belongs to. */
function rootsOf(runs: number[], [nx, ny, nz]: Vec3, across: number): Int32Array {
  const roots = new Int32Array(runs.length / 2).map((_, run) => run);
  function find(run: number): number {
    while (roots[run] !== run) run = roots[run] = roots[roots[run]];
    return run;
  }
  for (const axis of [1, 2].filter((axis) => axis !== across)) {
    const [stride, period] = axis === 1 ? [nx, nx * ny] : [nx * ny, nx * ny * nz];
    for (let run = 0, next = 0; run < roots.length; run++) {
      const first = runs[2 * run] + stride;
      const end = runs[2 * run + 1] + stride;
      if (first % period < stride) continue;
      while (next < roots.length && runs[2 * next + 1] <= first) next++;
      for (let other = next; other < roots.length && runs[2 * other] < end; other++) {
        const a = find(run);
        const b = find(other);
        roots[Math.max(a, b)] = Math.min(a, b);
      }
    }
  }
  return roots.map((_, run) => find(run));
}

function describe(runs: number[], [nx, ny, nz]: Vec3, across: number): Part {
  let count = 0;
  let [x0, x1, y0, y1] = [nx, 0, ny, 0];
  for (let run = 0; run < runs.length; run += 2) {
    const row = (runs[run] / nx) | 0;
    count += runs[run + 1] - runs[run];
    x0 = Math.min(x0, runs[run] - row * nx);
    x1 = Math.max(x1, runs[run + 1] - row * nx);
    y0 = Math.min(y0, row % ny);
    y1 = Math.max(y1, (row % ny) + 1);
  }
  const z0 = Math.floor(runs[0] / (nx * ny));
  const z1 = Math.floor(runs[runs.length - 2] / (nx * ny)) + 1;
  const isCut = [!x0 || x1 === nx, !y0 || y1 === ny, !z0 || z1 === nz].some((cut, axis) => cut && axis !== across);
  return { runs, count, span: [x1 - x0, y1 - y0, z1 - z0], isCut };
}

/** The parts of a mask whose cells join at faces. Given an axis as `across`, each slice across it is taken alone. */
export function partsOf(mask: BitMask, lattice: Lattice, across = -1): Part[] {
  let runs = runsOf(mask, lattice);
  if (across === 0) runs = cellsOf(runs).flatMap((cell) => [cell, cell + 1]);
  const groups = new Map<number, number[]>();
  rootsOf(runs, lattice.dims, across).forEach((root, run) => {
    if (root === run) groups.set(root, []);
    groups.get(root)!.push(runs[2 * run], runs[2 * run + 1]);
  });
  return Array.from(groups.values(), (group) => describe(group, lattice.dims, across));
}
