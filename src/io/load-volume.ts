import { SkiagramError, type SeriesChoice } from '../core/error.js';
import type { TaskOptions } from '../core/progress.js';
import { withWorker } from '../core/worker-client.js';
import type { Unit, Volume } from '../volume/volume.js';
import { ASSETS } from './assets.js';
import { describeItem, listItems, serveRanges, type VolumeInput } from './inputs.js';
import type { LoadTasks } from './load-worker.js';
import workerUrl from './load-worker.ts?standalone';

export type { VolumeInput };

export interface LoadOptions extends TaskOptions {
  /** Which of several volumes to open: a Series Instance UID, or a `uid` from the `ambiguous-series` error. */
  series?: string;
  /** By default `hu` for a DICOM CT or any value below −100, else `relative` with a warning. */
  unit?: Unit;
  /** For the input's URLs, such as `Authorization`. They are never sent on to another origin. */
  headers?: HeadersInit;
}

/** A browser asks the disk about each File that is sent to a worker, so thousands at once would stall the page. */
const BATCH = 32;

function refuse(message: string): never {
  throw new SkiagramError('invalid-option', message);
}

function listHeaders(headers?: HeadersInit): [string, string][] {
  try {
    return headers ? [...new Headers(headers)] : [];
  } catch {
    // The platform's message would quote the value, which may be a secret.
    return refuse('headers must be valid HTTP header names and values.');
  }
}

type Result<Task extends keyof LoadTasks> = Awaited<ReturnType<LoadTasks[Task]>>;

async function run<Task extends 'load' | 'list'>(
  task: Task,
  input: VolumeInput,
  options: LoadOptions,
): Promise<Result<Task>> {
  const { series, unit, onProgress } = options;
  if (unit !== undefined && unit !== 'hu' && unit !== 'relative') refuse("unit must be 'hu' or 'relative'.");
  if (series !== undefined && typeof series !== 'string') refuse('series must be a string: a Series Instance UID.');
  const items = listItems(input);
  const request = {
    headers: listHeaders(options.headers),
    assets: ASSETS,
    series,
    unit,
  };
  const { port1, port2: port } = new MessageChannel();
  serveRanges(port1, items);
  try {
    return await withWorker<LoadTasks, Result<Task>>(workerUrl, options, async (worker): Promise<Result<Task>> => {
      for (let first = 0; first < items.length; first += BATCH) {
        const batch = items.slice(first, first + BATCH);
        await worker.call(
          'add',
          batch.map((item, i) => describeItem(item, first + i, items.length)),
        );
      }
      return await worker.call(task, { ...request, port }, { transfer: [port as never], onProgress });
    });
  } finally {
    port1.close();
  }
}

/**
 * Reads a CT in a worker: DICOM (files, a folder, a zip or a DICOMweb series), NIfTI, NRRD or MetaImage. The format is
 * found from the content. Show the volume's `warnings` to the user.
 */
export function loadVolume(input: VolumeInput, options?: LoadOptions): Promise<Volume> {
  return run('load', input, options ?? {});
}

/** The volumes in the input, from their headers alone. It fails as `loadVolume` does if there is none. */
export function listSeries(
  input: VolumeInput,
  options: Omit<LoadOptions, 'series' | 'unit'> = {},
): Promise<SeriesChoice[]> {
  return run('list', input, options);
}
