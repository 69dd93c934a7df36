import { createPacer } from '../core/pause.js';
import type { TaskOptions } from '../core/progress.js';
import { withWorker } from '../core/worker-client.js';
import { sampleCells } from './table/cells.js';
import { runsToClear, type Clearing, type TableSearch } from './table/clear.js';
import type { TableTasks } from './table/table-worker.js';
import workerUrl from './table/table-worker.ts?standalone';
import { emptyValue, type Volume, type Voxels } from './volume.js';
import { allocateFor, checkVolume } from './voxels.js';

/** Describes what `removeTable` would empty, from a sample of the voxels and with no copy. `runsToClear` applies it. */
export async function findTable(volume: Volume, options: TaskOptions = {}): Promise<TableSearch> {
  checkVolume('volume', volume);
  return withWorker<TableTasks, TableSearch>(workerUrl, options, async (worker) => {
    const cells = await sampleCells(volume, options.signal);
    return worker.call('search', cells, { transfer: [cells.mean.buffer, cells.peak.buffer] });
  });
}

async function clearedCopy({ data, dims, unit }: Volume, clearing: Clearing, signal?: AbortSignal): Promise<Voxels> {
  const [nx, ny, nz] = dims;
  const empty = emptyValue(unit);
  const copy = allocateFor(data, [empty], data.length);
  const runs = new Int32Array(nx + 1);
  const pace = createPacer(signal);
  for (let k = 0, start = 0; k < nz; k++) {
    await pace();
    copy.set(data.subarray(start, start + nx * ny), start);
    for (let j = 0; j < ny; j++, start += nx) {
      const count = runsToClear(clearing, data, start, nx, j, k, runs);
      for (let run = 0; run < count; run += 2) copy.fill(empty, start + runs[run], start + runs[run + 1]);
    }
  }
  return copy;
}

/** As `removeTable`, and tells whether any matter went, beyond the noise of the air. */
export async function separateTable(
  volume: Volume,
  options: TaskOptions = {},
): Promise<{ volume: Volume; hasRemoved: boolean }> {
  const report = (fraction: number): void => options.onProgress?.({ stage: 'Removing the table', fraction });
  report(0);
  const { clearing, hasTable, warnings } = await findTable(volume, options);
  report(0.5);
  const data = clearing ? await clearedCopy(volume, clearing, options.signal) : volume.data;
  report(1);
  const added = warnings.filter(({ code }) => !volume.warnings.some((warning) => warning.code === code));
  return { volume: { ...volume, data, warnings: [...volume.warnings, ...added] }, hasRemoved: hasTable };
}

/**
 * The scan without its table, on the same grid: a couch, cradle or head holder, the bedding and the outside air become
 * exactly empty. Every other voxel keeps its value. What may or may not be a table stays, with a warning.
 */
export async function removeTable(volume: Volume, options: TaskOptions = {}): Promise<Volume> {
  return (await separateTable(volume, options)).volume;
}
