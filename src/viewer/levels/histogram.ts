// A scan's histogram, in the values of its file.
import { findLevels } from '../../volume/levels/find-levels.js';
import { quantile, waterAbove } from '../../volume/levels/peaks.js';
import { fileValue } from '../../volume/levels/rescale.js';
import { sampleVoxels } from '../../volume/levels/sample.js';
import type { AirWaterLevels, Volume } from '../../volume/volume.js';

export const BINS = 128;

export interface Histogram {
  /** The levels that the volume has by itself. For a relative one, water is a suggestion. */
  levels: AirWaterLevels;
  /** Sorted. */
  values: Float64Array;
}

export function histogramOf(volume: Volume): Histogram {
  const sample = sampleVoxels(volume);
  const values = sample.all.map((value) => fileValue(volume, value)).sort();
  if (volume.levels || volume.unit === 'hu') return { values, levels: volume.levels ?? { air: -1000, water: 0 } };
  const water = findLevels(sample, 'other').levels?.water ?? waterAbove(values, 0);
  return { values, levels: { air: 0, water: water || 1 } };
}

/** The values to show: both levels, and all but the rarest, with a margin. */
export function rangeOf({ values }: Histogram, { air, water }: AirWaterLevels): [number, number] {
  const reach = 3 * Math.abs(water - air);
  const ends = values.length ? [quantile(values, 0.001), quantile(values, 0.999)] : [];
  // Padding and metal can lie so far out that the two marks would fall together.
  const low = Math.max(Math.min(air, water, ...ends), Math.min(air, water) - 2 * reach);
  const high = Math.min(Math.max(air, water, ...ends), Math.max(air, water) + 2 * reach);
  return [low - 0.06 * (high - low), high + 0.06 * (high - low)];
}

/** An SVG path, `BINS` wide and 1 high. Heights are logarithmic, or air would dwarf all else. */
export function outline({ values }: Histogram, [low, high]: [number, number]): string {
  const counts = new Array<number>(BINS).fill(0);
  for (const value of values) {
    const bin = Math.floor((BINS * (value - low)) / (high - low));
    if (bin >= 0 && bin < BINS) counts[bin]++;
  }
  const tallest = Math.log1p(Math.max(1, ...counts));
  return `M0 1${counts.map((count) => `V${(1 - Math.log1p(count) / tallest).toFixed(3)}h1`).join('')}V1z`;
}
