// The peaks of a histogram, from sorted values. Nothing here depends on their scale or offset.
import type { AirWaterLevels } from '../volume.js';

export interface Peaks extends AirWaterLevels {
  /** The standard deviation of the air. */
  noise: number;
}

export const quantile = (sorted: Float64Array, share: number): number =>
  sorted[Math.round(share * (sorted.length - 1))];

const above = (sorted: Float64Array, limit: number): Float64Array => sorted.filter((value) => value > limit);

/** The share of the values from `low` to `high`. */
export const shareWithin = (values: Float64Array, low: number, high: number): number =>
  values.filter((value) => value >= low && value <= high).length / values.length;

/** The half-sample mode: the narrowest half of the values, then the narrowest half of that, and so on. */
export function modeOf(sorted: Float64Array): number {
  if (sorted.length <= 2) return sorted[0];
  const half = Math.ceil(sorted.length / 2);
  const width = (start: number): number => sorted[start + half - 1] - sorted[start];
  let best = 0;
  // The margin keeps rounding from deciding between equal widths.
  for (let start = 1; start + half <= sorted.length; start++) if (width(start) < width(best) * 0.9999) best = start;
  return modeOf(sorted.subarray(best, best + half));
}

/** The commonest value of the solid matter: in a patient, soft tissue. Lungs and blurred edges lie below it. */
export function waterAbove(sorted: Float64Array, air: number, noise = 0): number | undefined {
  const matter = above(sorted, air + 3.5 * noise);
  if (matter.length < Math.max(1, 0.002 * sorted.length)) return undefined;
  return modeOf(above(matter, air + 0.4 * (quantile(matter, 0.75) - air)));
}

/** Air is the lowest peak, stands clear of the matter, and makes up much of what lies `outside`. */
export function findPeaks(all: Float64Array, outside: Float64Array): Peaks | undefined {
  if (outside.length < 16) return undefined;
  const guess = modeOf(outside.subarray(0, outside.length >> 1));
  // Matter blurs the peak's upper side only.
  const noiseAbout = (middle: number): number =>
    middle -
    quantile(
      outside.filter((value) => value <= middle),
      0.32,
    );
  const water = waterAbove(all, guess, noiseAbout(guess));
  if (water === undefined) return undefined;
  const margin = 3 * noiseAbout(guess) + 0.05 * (water - guess);
  const peak = outside.filter((value) => Math.abs(value - guess) <= margin);
  const air = quantile(peak, 0.5);
  const noise = noiseAbout(air);
  const isLowest = shareWithin(all, -Infinity, guess - margin) < 0.03;
  return isLowest && peak.length >= 0.25 * outside.length && water - air > 4.5 * noise
    ? { air, water, noise }
    : undefined;
}
