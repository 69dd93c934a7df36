// What a histogram in Hounsfield units can look like. A crop may have no air: then its lowest peak is lung, fat or
// muscle, and only the values themselves tell it from another scale's air.
import type { AirWaterLevels } from '../volume.js';
import { modeOf, quantile, shareWithin, type Peaks } from './peaks.js';
import type { VoxelSample } from './sample.js';

/** The highest value of a 12-bit scanner, and a little more. */
export const MAX_HU = 3100;

/** Hounsfield units plus a multiple of 1024, as scanners store them: then air and water are known exactly. */
export function shiftedHu({ air, water }: AirWaterLevels, values: Float64Array): AirWaterLevels | undefined {
  const offset = 1024 * Math.round((air + 1000) / 1024);
  // Many scanners cut air off at −1024.
  if (!offset || air < offset - 1026 || air > offset - 990) return undefined;
  // Brain and skull in plain Hounsfield units lie as far apart, but bone's peak is broad.
  const hasTissue = shareWithin(values, offset - 130, offset + 130) > 0.5 * shareWithin(values, offset - 600, Infinity);
  const isNoiseless = air === offset - 1000 && shareWithin(values, air, air) > 0.3;
  return (hasTissue && Math.abs(water - offset) <= 130) || isNoiseless
    ? { air: offset - 1000, water: offset }
    : undefined;
}

/** Whether the peaks are air and tissue plus 1024, rather than water and a bone of 1000 HU. */
export function isShiftedBy1024(peaks: Peaks, values: Float64Array): boolean {
  if (shiftedHu(peaks, values)?.water !== 1024 || (peaks.air < 10 && !peaks.noise)) return false;
  return peaks.air === 24 || shareWithin(values, 900, 1150) > 0.05;
}

/** Whether values with no peak of air could be a part of a patient. */
export function couldBeHu(values: Float64Array): boolean {
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantile(values, share));
  const isFine = high - low < 20 && Math.abs(median) < 20 && ![low, median, high].every(Number.isInteger);
  return !isFine && median >= -1100 && median <= MAX_HU;
}

/** For a peak below −1100, which in Hounsfield units can only be padding. */
function isPadding({ air, water, noise }: Peaks, { all, isBackgroundInCorners }: VoxelSample): boolean {
  const rest = all.filter((value) => value > air + 4 * noise + 0.05 * (water - air));
  // Resampling blurs the edge of padding, but lungs and skin would fill far more of the gap.
  if (shareWithin(rest, -Infinity, -1150) > (noise ? 0.02 : 0.04)) return false;
  if (isBackgroundInCorners) return true;
  const hasTissue = !noise || quantile(rest, 0.9) > -800;
  return hasTissue && modeOf(rest) <= 700 && quantile(rest, 0.95) <= MAX_HU;
}

/** Whether the lowest peak of `values` is at home in Hounsfield units. They are the sample's, less any padding. */
export function isHuPeak(peaks: Peaks, values: Float64Array, sample: VoxelSample): boolean {
  const { air, water, noise } = peaks;
  const { all, background, foreground, distinct, isBytes } = sample;
  const contrast = water - air;
  if (air < -1100) return isPadding(peaks, sample);
  if (air <= -650) return water < MAX_HU + 400;
  // No tissue is as even as the floor of a clipped window, or as air that was scaled.
  const isFloor = background === all[0] && air - background < 0.05 * contrast;
  if (air <= (isFloor ? -135 : -200)) return !isFloor && noise > 0.03 * contrast;
  const hasFatOrGas = shareWithin(foreground, -1100, Math.min(0, air - 5 * noise - 0.02 * contrast) - 1e-3) > 0;
  if (hasFatOrGas && contrast >= 20 && water <= MAX_HU) return true;
  // Spongy bone lies here, but its peak is broad.
  if (air > 150) return air < 600 && noise > 0.08 * contrast;
  const isClipped = isFloor && air < 0 && distinct >= 32 && shareWithin(all, all.at(-1)!, Infinity) > 0.003;
  const isEightBit = isBytes || (all[0] >= 0 && all.at(-1) === 255);
  const isFine =
    (contrast < 20 || noise < 2) && !(Number.isInteger(air) && (Number.isInteger(water) || contrast >= 20));
  return !(isClipped || isEightBit || isFine || water > MAX_HU + 400 || isShiftedBy1024(peaks, values));
}
