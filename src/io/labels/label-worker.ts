import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Labels } from '../../volume/labels/labels.js';
import { bytesSource } from '../bytes/source.js';
import type { Assets } from '../loader/assets.js';
import { findContents, whyNoScan } from '../loader/contents.js';
import { addInputs, openRequest, type InputRequest } from '../loader/input-tasks.js';
import { readLabelMap, type LabelMapResult } from './read-label-map.js';
import { readLabels, type LabelRequest } from './read-labels.js';
import type { TargetScan } from './segment.js';
import { sortContents, type SortedInputs } from './sort-contents.js';

interface MapRequest {
  name: string;
  bytes: Uint8Array;
  scan: TargetScan;
  mayBeScan: boolean;
  assets: Assets;
}

const tasks = {
  add: addInputs,
  async load(request: InputRequest & LabelRequest, task: TaskContext): Promise<Labels> {
    return readLabels(...(await openRequest(request, task)), request);
  },
  async sort(request: InputRequest, task: TaskContext): Promise<SortedInputs> {
    return sortContents(...(await openRequest(request, task)));
  },
  /** One file of another worker's load. */
  async readMap({ name, bytes, scan, mayBeScan, assets }: MapRequest): Promise<LabelMapResult> {
    const contents = await findContents([bytesSource(name, bytes)], {
      assets,
      keepsFlat: true,
      progress: () => undefined,
    });
    const file = contents.candidates[0]?.file;
    if (!file) throw whyNoScan(name, contents);
    return readLabelMap(file, scan, mayBeScan);
  },
};

export type LabelTasks = typeof tasks;

serve(tasks);
