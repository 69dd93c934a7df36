// The page's side of label-worker.ts. Import it dynamically.
import { refuseOption } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Labels } from '../../volume/labels/labels.js';
import { parseNameTable, type NameTable } from '../../volume/labels/name-table.js';
import { checkVolume } from '../../volume/voxels.js';
import { callWithInputs } from '../loader/call-with-inputs.js';
import type { VolumeInput } from '../loader/inputs.js';
import workerUrl from './label-worker.ts?standalone';
import type { LabelOptions } from './load-labels.js';
import type { LabelRequest } from './read-labels.js';
import type { SortedInputs } from './sort-contents.js';

function tableOf(names: LabelOptions['names']): NameTable | undefined {
  if (typeof names === 'string') return parseNameTable(names);
  if (names === undefined) return undefined;
  const entries = typeof names === 'object' && names ? Object.entries(names) : [['']];
  if (!entries.every(([id, name]) => /^\d+$/.test(id) && typeof name === 'string')) {
    refuseOption('names must be the text of a table, or an object such as { 5: "liver" }.');
  }
  return { names: Object.fromEntries(entries.filter(([id]) => Number(id))), colors: {} };
}

/** `loadLabels`. With `only`, it reads just these segmentations of those that `sortInputs` found. */
export async function readLabelsInWorker(input: VolumeInput, options: LabelOptions, only?: string[]): Promise<Labels> {
  checkVolume('volume', options?.volume);
  const { dims, indexToWorld, description, warnings, dicom: { seriesUid, frameOfReferenceUid } = {} } = options.volume;
  const isUneven = Boolean(warnings?.some(({ code }) => code === 'uneven-slices'));
  const grid = { dims: [...dims] as typeof dims, indexToWorld: [...indexToWorld] };
  const scan = { ...grid, description, seriesUid, frameOfReferenceUid, isUneven };
  const request: LabelRequest = { scan, table: tableOf(options.names), only, workerUrl };
  return callWithInputs(workerUrl, 'load', input, request, options);
}

/** Tells the scans in the input from the segmentations, by their content. */
export function sortInputs(
  input: VolumeInput,
  options: TaskOptions & { headers?: HeadersInit } = {},
): Promise<SortedInputs> {
  return callWithInputs(workerUrl, 'sort', input, {}, options);
}
