// A label map that is in memory as a volume.
import { refuseOption } from '../../core/error.js';
import { createPacer } from '../../core/event-loop.js';
import type { Volume } from '../volume.js';
import { LabelEncoder } from './encoder.js';
import { createStructure, type Labels } from './labels.js';
import type { LabelNames } from './name-table.js';

interface MapOptions {
  names?: LabelNames;
  signal?: AbortSignal;
}

/** Zero and NaN are no label. */
function labelOf(value: number): number {
  if (value && (value < 0 || !Number.isInteger(value))) {
    refuseOption(`A label map holds whole numbers from 0 up, but this has ${value}.`);
  }
  return value || 0;
}

/** The labels that are present, on the map's own grid. It does not block the page. */
export async function labelsFromMap(map: Volume, { names, signal }: MapOptions = {}): Promise<Labels> {
  const { data, dims, indexToWorld } = map;
  const encoder = new LabelEncoder(dims[0], labelOf);
  const pace = createPacer(signal);
  for (let start = 0; start < data.length; start += dims[0] * dims[1]) {
    await pace();
    encoder.write(data.subarray(start, start + dims[0] * dims[1]));
  }
  const structures = [...encoder.finish()].map(([id, runs]) => createStructure(id, runs, names?.[id]));
  return { dims, indexToWorld, structures, landmarks: [], warnings: [] };
}
