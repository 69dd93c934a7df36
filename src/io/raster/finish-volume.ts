import { column, length } from '../../core/vec.js';
import { guessUnit } from '../../volume/create-volume.js';
import { emptyValue, type Unit, type Volume, type Voxels, type Warning } from '../../volume/volume.js';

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

function replaceNonFinite(data: Voxels, value: number): void {
  if (!(data instanceof Float32Array)) return;
  for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) data[i] = value;
}

/** Settles the unit: the caller's, else the one that the file implies, else what the values suggest. */
export function finishVolume(name: string, volume: Omit<Volume, 'unit'>, chosen?: Unit, implied?: Unit): Volume {
  // An infinite value says nothing about the unit.
  if (!chosen && !implied) replaceNonFinite(volume.data, NaN);
  const unit = chosen ?? implied ?? guessUnit(volume.data);
  replaceNonFinite(volume.data, emptyValue(unit));
  const warnings = [...volume.warnings, ...sizeWarnings(name, volume)];
  if (unit === 'relative' && !chosen) {
    const message = `${name} does not seem to be in Hounsfield units, so its values are taken as relative densities.`;
    warnings.push({ code: 'not-hounsfield', message });
  }
  return { ...volume, unit, warnings };
}
