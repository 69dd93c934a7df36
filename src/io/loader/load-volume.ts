import { refuseOption } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Unit, Volume } from '../../volume/volume.js';
import { callWithInputs } from './call-with-inputs.js';
import type { VolumeInput } from './inputs.js';
import workerUrl from './load-worker.ts?standalone';
import type { LoadedScan } from './read-volume.js';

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
  /** Millimetres from one voxel to the next: along a row, down a column and between slices, or one number for all. It overrules the file's. */
  spacing?: number | ArrayLike<number>;
  /** For the input's URLs, such as `Authorization`. They are never sent on to another origin. */
  headers?: HeadersInit;
}

function checkSpacing({ spacing }: LoadOptions): number[] | undefined {
  if (spacing === undefined) return undefined;
  const steps = typeof spacing === 'number' ? [spacing, spacing, spacing] : Array.from(spacing ?? []);
  const isValid = steps.length === 3 && steps.every((mm) => Number.isFinite(mm) && mm > 0);
  return isValid ? steps : refuseOption('spacing must be one or three positive numbers of millimetres.');
}

function checkLevelOptions({ unit, air, water }: LoadOptions): void {
  const given = [air, water].filter((level) => level !== undefined);
  if (!given.every(Number.isFinite) || given[0] === (given[1] ?? NaN))
    refuseOption('air and water must be two different numbers.');
  if (given.length && unit) refuseOption('unit takes the values as they are, so it cannot go with air or water.');
}

/**
 * Reads a CT in a worker: DICOM (files, a folder, a zip or a DICOMweb series), NIfTI, NRRD, MetaImage or a TIFF stack.
 * The format is found from the content. Show the volume's `warnings` to the user.
 */
export async function loadVolume(input: VolumeInput, options?: LoadOptions): Promise<Volume> {
  return (await loadScan(input, options ?? {})).volume;
}

/** `loadVolume`, with what the viewer needs to find a segmentation in the same input. */
export async function loadScan(input: VolumeInput, options: LoadOptions): Promise<LoadedScan> {
  const { series, unit, air, water } = options;
  if (unit !== undefined && unit !== 'hu' && unit !== 'relative') refuseOption("unit must be 'hu' or 'relative'.");
  checkLevelOptions(options);
  if (series !== undefined && typeof series !== 'string')
    refuseOption('series must be a string: a Series Instance UID.');
  const request = { series, spacing: checkSpacing(options), values: { unit, air, water } };
  return callWithInputs(workerUrl, 'load', input, request, options);
}
