import { createPacer } from '../core/event-loop.js';
import type { TaskOptions } from '../core/progress.js';
import { withWorker } from '../core/worker-client.js';
import { sampleCells } from './table/cells.js';
import { runsToClear, type Clearing, type TableSearch } from './table/clear.js';
import type { TableTasks } from './table/table-worker.js';
import workerUrl from './table/table-worker.ts?standalone';
import { emptyValue, type Volume } from './volume.js';
import { allocateFor, checkVolume } from './voxels.js';

/** Describes what `removeTable` would empty, from a sample of the voxels and with no copy. `runsToClear` applies it. */
export async function findTable(volume: Volume, options: TaskOptions = {}): Promise<TableSearch> {
  checkVolume('volume', volume);
  return withWorker<TableTasks, TableSearch>(workerUrl, options, async (worker) => {
    const cells = await sampleCells(volume, options.signal);
    return worker.call('search', cells, { transfer: [cells.mean.buffer, cells.peak.buffer] });
  });
}

/** The volume with the search's warnings. */
export function withTableWarnings(volume: Volume, { warnings }: TableSearch): Volume {
  const added = warnings.filter(({ code }) => !volume.warnings.some((warning) => warning.code === code));
  return { ...volume, warnings: [...volume.warnings, ...added] };
}

/** Empties what `clearing` names: in a copy, or with `isInPlace`, for a caller that owns the voxels, in them. */
export async function applyClearing(
  volume: Volume,
  clearing: Clearing | undefined,
  { signal, isInPlace }: { signal?: AbortSignal; isInPlace?: boolean } = {},
): Promise<Volume> {
  if (!clearing) return volume;
  const { data, dims, unit } = volume;
  const [nx, ny, nz] = dims;
  const empty = emptyValue(unit);
  const holdsEmpty = allocateFor(data, [empty], 0).constructor === data.constructor;
  const cleared = isInPlace && holdsEmpty ? data : allocateFor(data, [empty], data.length);
  const runs = new Int32Array(nx + 1);
  const pace = createPacer(signal);
  for (let k = 0, start = 0; k < nz; k++) {
    await pace();
    if (cleared !== data) cleared.set(data.subarray(start, start + nx * ny), start);
    for (let j = 0; j < ny; j++, start += nx) {
      const count = runsToClear(clearing, data, start, nx, j, k, runs);
      for (let run = 0; run < count; run += 2) cleared.fill(empty, start + runs[run], start + runs[run + 1]);
    }
  }
  return { ...volume, data: cleared };
}

/**
 * The scan without its table, on the same grid: a couch, cradle or head holder, the bedding and the outside air become
 * exactly empty. Every other voxel keeps its value. What may or may not be a table stays, with a warning.
 */
export async function removeTable(volume: Volume, options: TaskOptions = {}): Promise<Volume> {
  const { signal, onProgress } = options;
  const report = (fraction: number): void => onProgress?.({ stage: 'Removing the table', fraction });
  report(0);
  const search = await findTable(volume, { signal });
  report(0.5);
  const cleared = await applyClearing(withTableWarnings(volume, search), search.clearing, { signal });
  report(1);
  return cleared;
}
