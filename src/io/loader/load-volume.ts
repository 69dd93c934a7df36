import { refuseOption } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import { withWorker } from '../../core/worker-client.js';
import type { Unit, Volume } from '../../volume/volume.js';
import { ASSETS } from './assets.js';
import { describeItem, listHeaders, listItems, serveRanges, type VolumeInput } from './inputs.js';
import type { LoadTasks } from './load-worker.js';
import workerUrl from './load-worker.ts?standalone';

export type { VolumeInput };

export interface LoadOptions extends TaskOptions {
  /** Which of several volumes to open: a Series Instance UID, or a `uid` from the `ambiguous-series` error. */
  series?: string;
  /** Takes the values as they are, in this unit. By default the scan tells what they mean, and a warning says so. */
  unit?: Unit;
  /** The value that air has in the file. It becomes −1000 HU. By default it is found from the scan. */
  air?: number;
  /** The value that water has in the file. It becomes 0 HU. By default that of the commonest solid matter. */
  water?: number;
  /** For the input's URLs, such as `Authorization`. They are never sent on to another origin. */
  headers?: HeadersInit;
}

/** A browser asks the disk about each File that is sent to a worker, so thousands at once would stall the page. */
const BATCH = 32;

function checkLevelOptions({ unit, air, water }: LoadOptions): void {
  const given = [air, water].filter((level) => level !== undefined);
  if (!given.every(Number.isFinite) || given[0] === (given[1] ?? NaN))
    refuseOption('air and water must be two different numbers.');
  if (given.length && unit) refuseOption('unit takes the values as they are, so it cannot go with air or water.');
}

/**
 * Reads a CT in a worker: DICOM (files, a folder, a zip or a DICOMweb series), NIfTI, NRRD or MetaImage. The format is
 * found from the content. Show the volume's `warnings` to the user.
 */
export async function loadVolume(input: VolumeInput, options?: LoadOptions): Promise<Volume> {
  options ??= {};
  const { series, unit, air, water, onProgress } = options;
  if (unit !== undefined && unit !== 'hu' && unit !== 'relative') refuseOption("unit must be 'hu' or 'relative'.");
  checkLevelOptions(options);
  if (series !== undefined && typeof series !== 'string')
    refuseOption('series must be a string: a Series Instance UID.');
  const items = listItems(input);
  const request = {
    headers: listHeaders(options.headers),
    assets: ASSETS,
    series,
    values: { unit, air, water },
  };
  const { port1, port2: port } = new MessageChannel();
  serveRanges(port1, items);
  try {
    return await withWorker<LoadTasks, Volume>(workerUrl, options, async (worker): Promise<Volume> => {
      for (let first = 0; first < items.length; first += BATCH) {
        const batch = items.slice(first, first + BATCH);
        await worker.call(
          'add',
          batch.map((item, i) => describeItem(item, first + i, items.length)),
        );
      }
      return await worker.call('load', { ...request, port }, { transfer: [port as never], onProgress });
    });
  } finally {
    port1.close();
  }
}
