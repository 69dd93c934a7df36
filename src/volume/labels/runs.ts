// A set of voxels as runs along the rows of its grid. `Structure.runs` gives the layout.
import type { Vec3 } from '../../core/vec.js';
import { emptyBounds, include, type Bounds } from '../bounds.js';

/** Collects runs, which must come in the order of their starts. Those that touch or overlap in a row are joined. */
export class RunWriter {
  private runs = new Uint32Array(16);
  private length = 0;

  constructor(private readonly rowLength: number) {}

  add(start: number, end: number): void {
    while (start < end) {
      const rowStart = start - (start % this.rowLength);
      const stop = Math.min(end, rowStart + this.rowLength);
      const lastEnd = this.length ? this.runs[this.length - 1] : 0;
      if (lastEnd >= start && lastEnd > rowStart) this.runs[this.length - 1] = Math.max(lastEnd, stop);
      else this.append(start, stop);
      start = stop;
    }
  }

  private append(start: number, end: number): void {
    if (this.length === this.runs.length) {
      const longer = new Uint32Array(2 * this.length);
      longer.set(this.runs);
      this.runs = longer;
    }
    this.runs[this.length++] = start;
    this.runs[this.length++] = end;
  }

  finish(): Uint32Array {
    return this.runs.slice(0, this.length);
  }
}

export function countVoxels(runs: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < runs.length; i += 2) count += runs[i + 1] - runs[i];
  return count;
}

/** The voxels that are in any of these sets. */
export function uniteRuns(sets: Uint32Array[], rowLength: number): Uint32Array {
  if (sets.length === 1) return sets[0];
  // Sorted apart, the starts and the ends still pair up to cover the same voxels.
  const count = sets.reduce((sum, runs) => sum + runs.length / 2, 0);
  const [starts, ends] = [0, 1].map((side) => {
    const indices = new Uint32Array(count);
    let at = 0;
    for (const runs of sets) for (let i = side; i < runs.length; i += 2) indices[at++] = runs[i];
    return indices.sort();
  });
  const writer = new RunWriter(rowLength);
  for (let i = 0; i < count; i++) writer.add(starts[i], ends[i]);
  return writer.finish();
}

/** The place in `runs` of the first run that ends after the voxel `index`, or their length. */
export function findRun(runs: Uint32Array, index: number): number {
  let [low, high] = [0, runs.length / 2];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (runs[2 * middle + 1] > index) high = middle;
    else low = middle + 1;
  }
  return 2 * low;
}

export const hasVoxel = (runs: Uint32Array, index: number): boolean => runs[findRun(runs, index)] <= index;

/** `end` is one past the run's last x. */
export function forEachRun(
  runs: Uint32Array,
  [nx, ny]: Vec3,
  visit: (x: number, end: number, y: number, z: number) => void,
): void {
  for (let i = 0; i < runs.length; i += 2) {
    const row = Math.floor(runs[i] / nx);
    visit(runs[i] - row * nx, runs[i + 1] - row * nx, row % ny, Math.floor(row / ny));
  }
}

/** The least box that holds all these sets. */
export function boundsOfRuns(sets: Uint32Array[], dims: Vec3): Bounds {
  const bounds = emptyBounds();
  for (const runs of sets) forEachRun(runs, dims, (x, end, y, z) => include(bounds, x, end - 1, y, z));
  return bounds;
}
