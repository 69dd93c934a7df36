import { createPacer } from '../core/event-loop.js';
import { refuseOption } from '../core/error.js';
import { column, length, type Vec3 } from '../core/vec.js';
import type { Volume, Voxels } from './volume.js';

/** Millimetres from one voxel to the next, along each axis of the index. */
export const spacingOf = ({ indexToWorld }: Pick<Volume, 'indexToWorld'>): Vec3 =>
  [0, 1, 2].map((axis) => length(column(indexToWorld, axis))) as Vec3;

/** Refuses what is plainly no volume, such as the promise of one. */
export function checkVolume(name: string, value: Volume): void {
  const { data, dims, indexToWorld } = value ?? {};
  if (!ArrayBuffer.isView(data) || indexToWorld?.length !== 16 || data.length !== dims?.[0] * dims?.[1] * dims?.[2]) {
    refuseOption(`${name} must be a volume, as loadVolume and createVolume give.`);
  }
}

/** Zeroed voxels that can hold any value of `data` and also `values`: of the same type where that is enough. */
export function allocateFor(data: Voxels, values: number[], count: number): Voxels {
  const holds = (Type: Int16ArrayConstructor): boolean => Type.from(values).every((held, i) => held === values[i]);
  const Own = data.constructor as Int16ArrayConstructor;
  if (holds(Own)) return new Own(count);
  return data.BYTES_PER_ELEMENT === 1 && holds(Int16Array) ? new Int16Array(count) : new Float32Array(count);
}

const COPY_CHUNK = 2 ** 20;

/** A copy of `data` that can also hold `values`, made without blocking the page. */
export async function copyVoxels(data: Voxels, values: number[], signal?: AbortSignal): Promise<Voxels> {
  const pace = createPacer(signal);
  const copy = allocateFor(data, values, data.length);
  for (let start = 0; start < data.length; start += COPY_CHUNK) {
    await pace();
    copy.set(data.subarray(start, start + COPY_CHUNK), start);
  }
  return copy;
}
