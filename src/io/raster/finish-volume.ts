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
  const warnings = [...volume.warnings];
  if (unit === 'relative' && !chosen) {
    const message = `${name} does not seem to be in Hounsfield units, so its values are taken as relative densities.`;
    warnings.push({ code: 'not-hounsfield', message });
  }
  return { ...volume, unit, warnings };
}
