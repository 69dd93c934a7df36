// A label map that is in memory as a volume.
import { refuseOption } from '../../core/error.js';
import { createPacer } from '../../core/pause.js';
import type { Volume } from '../volume.js';
import { LabelEncoder } from './encoder.js';
import { createStructure, type Labels } from './labels.js';
import { structureMask } from './mask.js';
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

/** The numbers of the labels that are present, in order. */
export async function listLabels(map: Volume, options?: MapOptions): Promise<number[]> {
  return (await labelsFromMap(map, options)).structures.map(({ id }) => id);
}

/** `structureMask` for some labels of a map. */
export async function labelMask(map: Volume, ids: number[], options?: MapOptions): Promise<Volume> {
  const { structures } = await labelsFromMap(map, options);
  return structureMask(
    map,
    structures.filter(({ id }) => ids.includes(id)),
  );
}
