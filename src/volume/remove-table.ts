import type { TaskOptions } from '../core/progress.js';
import { withWorker } from '../core/worker-client.js';
import type { TableTasks } from './table/table-worker.js';
import workerUrl from './table/table-worker.ts?standalone';
import { emptyValue, type Volume } from './volume.js';
import { checkVolume, copyVoxels } from './voxels.js';

const NO_BODY = { code: 'no-body', message: 'No body was found in the scan, so nothing was removed.' };

/** As `removeTable`, and tells whether any matter went, beyond the noise of the air. */
export async function separateTable(
  volume: Volume,
  options: TaskOptions = {},
): Promise<{ volume: Volume; hasRemoved: boolean }> {
  const cleared = await removeTable(volume, options);
  return { volume: cleared, hasRemoved: cleared.data !== volume.data };
}

/**
 * The patient alone, on the same grid: the table, head rest, blankets and outside air become exactly empty. Every
 * other voxel keeps its value, lungs and gas included.
 */
export async function removeTable(volume: Volume, options: TaskOptions = {}): Promise<Volume> {
  checkVolume('volume', volume);
  const { dims, indexToWorld, unit } = volume;
  const data = await withWorker<TableTasks, Volume['data'] | undefined>(workerUrl, options, async (worker) => {
    // The worker clears this copy in place and hands it back, so it is the only one.
    const data = await copyVoxels(volume.data, [emptyValue(unit)], options.signal);
    const scan = { data, dims, indexToWorld, unit };
    return worker.call('clear', scan, { transfer: [data.buffer], onProgress: options.onProgress });
  });
  return data ? { ...volume, data } : { ...volume, warnings: [...volume.warnings, NO_BODY] };
}
