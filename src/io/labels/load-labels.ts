import type { TaskOptions } from '../../core/progress.js';
import type { Labels } from '../../volume/labels/labels.js';
import type { LabelNames } from '../../volume/labels/name-table.js';
import type { Volume } from '../../volume/volume.js';
import { listItems, type VolumeInput } from '../loader/inputs.js';

export interface LabelOptions extends TaskOptions {
  /** The scan on whose grid the structures are put. */
  volume: Volume;
  /** The names of a label map's labels, by number, or the text of a table of them. By default a table among the files. */
  names?: LabelNames | string;
  /** For the input's URLs, as in `loadVolume`. */
  headers?: HeadersInit;
}

/**
 * Reads a segmentation in workers: a label map, one mask a structure, a .seg.nrrd, a DICOM SEG or an RT structure set,
 * as files, a folder or a zip. Show the result's `warnings` to the user.
 */
export async function loadLabels(input: VolumeInput, options: LabelOptions): Promise<Labels> {
  // Listed first, since a file input's list changes while the module loads.
  const items = listItems(input);
  return (await import('./label-client.js')).readLabelsInWorker(items, options);
}
