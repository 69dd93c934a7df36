import type { AirWaterLevels, Volume, Voxels } from '../volume.js';

const INT16_MAX = 2 ** 15 - 1;

export function writeHu(from: Voxels, to: Voxels, { air, water }: AirWaterLevels): void {
  const slope = 1000 / (water - air);
  if (to instanceof Int16Array) for (let i = 0; i < from.length; i++) to[i] = Math.round((from[i] - water) * slope);
  else for (let i = 0; i < from.length; i++) to[i] = (from[i] - water) * slope;
}

/** Whether `data` is whole numbers that will still fit 16 bits in Hounsfield units. */
export function fitsInt16(data: Voxels, { air, water }: AirWaterLevels): boolean {
  if (data instanceof Float32Array || data instanceof Float64Array) return false;
  const reach = (INT16_MAX * Math.abs(water - air)) / 1000;
  for (let i = 0; i < data.length; i++) if (Math.abs(data[i] - water) > reach) return false;
  return true;
}

/** `data` in Hounsfield units. It is used up: where the sizes agree, the result takes its memory. */
export function toHounsfield(data: Voxels, levels: AirWaterLevels): Voxels {
  const Type = fitsInt16(data, levels) ? Int16Array : Float32Array;
  const isSameSize = Type.BYTES_PER_ELEMENT === data.BYTES_PER_ELEMENT;
  const result = isSameSize
    ? new Type(data.buffer as ArrayBuffer, data.byteOffset, data.length)
    : new Type(data.length);
  writeHu(data, result, levels);
  return result;
}

/** The file's value that became this one of the volume's. */
export const fileValue = ({ levels }: Pick<Volume, 'levels'>, value: number): number =>
  levels ? levels.water + (value * (levels.water - levels.air)) / 1000 : value;
