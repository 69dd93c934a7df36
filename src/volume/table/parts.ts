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

// Union–find over runs. A run's parent is an earlier run of its part, or itself if it is the first.
function rootOf(parents: Int32Array, run: number): number {
  while (parents[run] !== run) run = parents[run] = parents[parents[run]];
  return run;
}

/** Joins the runs that touch along the axis of this stride, which starts afresh every `period` cells. */
function joinRuns(parents: Int32Array, runs: number[], stride: number, period: number): void {
  for (let run = 0, next = 0; run < parents.length; run++) {
    const first = runs[2 * run] + stride;
    const end = runs[2 * run + 1] + stride;
    if (first % period < stride) continue;
    while (next < parents.length && runs[2 * next + 1] <= first) next++;
    for (let other = next; other < parents.length && runs[2 * other] < end; other++) {
      const a = rootOf(parents, run);
      const b = rootOf(parents, other);
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
}

/** The runs of each part. */
function groupRuns(parents: Int32Array, runs: number[]): number[][] {
  const groups: number[][] = [];
  const groupOf = new Int32Array(parents.length);
  for (let run = 0; run < parents.length; run++) {
    groupOf[run] = parents[run] === run ? groups.push([]) - 1 : groupOf[parents[run]];
    groups[groupOf[run]].push(runs[2 * run], runs[2 * run + 1]);
  }
  return groups;
}

function describe(runs: number[], nx: number, ny: number, nz: number, across: number): Part {
  let count = 0;
  let x0 = nx;
  let x1 = 0;
  let y0 = ny;
  let y1 = 0;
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
  const isCut =
    (across !== 0 && (!x0 || x1 === nx)) ||
    (across !== 1 && (!y0 || y1 === ny)) ||
    (across !== 2 && (!z0 || z1 === nz));
  return { runs, count, span: [x1 - x0, y1 - y0, z1 - z0], isCut };
}

/** The parts of a mask whose cells join at faces. Given an axis as `across`, each slice across it is taken alone. */
export function partsOf(mask: BitMask, lattice: Lattice, across = -1): Part[] {
  let runs = runsOf(mask, lattice);
  if (across === 0) runs = cellsOf(runs).flatMap((cell) => [cell, cell + 1]);
  const [nx, ny, nz] = lattice.dims;
  const parents = new Int32Array(runs.length / 2);
  for (let run = 0; run < parents.length; run++) parents[run] = run;
  if (across !== 1) joinRuns(parents, runs, nx, nx * ny);
  if (across !== 2) joinRuns(parents, runs, nx * ny, nx * ny * nz);
  return groupRuns(parents, runs).map((group) => describe(group, nx, ny, nz, across));
}
