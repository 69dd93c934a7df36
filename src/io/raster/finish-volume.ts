import { column, length } from '../../core/vec.js';
import { calibrate, type ValueHints, type ValueOptions } from '../../volume/levels/calibrate.js';
import type { Volume, Warning } from '../../volume/volume.js';

export const unknownOrientation = (name: string, cause: string): Warning => ({
  code: 'unknown-orientation',
  message: `${name} ${cause}. Left and right, front and back, or head and feet may be swapped.`,
});

export const unknownSpacing = (name: string): Warning => ({
  code: 'unknown-spacing',
  message: `${name} does not give the size of its voxels on every axis. 1 mm is assumed, so the scale may be wrong.`,
});

/** No scanner is this large. A header that calls its millimetres metres makes a head 200 m wide. */
const MAX_SIDE_MM = 10_000;

function sizeWarnings(name: string, { dims, indexToWorld }: Omit<Volume, 'unit'>): Warning[] {
  const side = Math.max(...dims.map((count, axis) => count * length(column(indexToWorld, axis))));
  const message = `${name} is ${Math.round(side / 1000)} m long by its header, so its voxel size or unit may be wrong.`;
  return side > MAX_SIDE_MM ? [{ code: 'doubtful-spacing', message }] : [];
}

/** Settles what the values mean, by the caller's word, the file's, and the values themselves. */
export function finishVolume(
  name: string,
  volume: Omit<Volume, 'unit'>,
  options: ValueOptions,
  hints?: ValueHints,
): Volume {
  const values = calibrate(name, volume, options, hints);
  return { ...volume, ...values, warnings: [...volume.warnings, ...sizeWarnings(name, volume), ...values.warnings] };
}
