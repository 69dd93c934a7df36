// Which values are air and water. In doubt, values that could be Hounsfield units are taken to be.
import type { Levels } from '../volume.js';
import { findPeaks, modeOf, quantile, shareWithin, waterAbove, type Peaks } from './peaks.js';
import type { VoxelSample } from './sample.js';

/** What the values turn out to be. With neither field, they are best left as they are. */
export interface Finding {
  /** Where the values are not Hounsfield units, and air can be told. */
  levels?: Levels;
  /** A value that stands for "nothing here", although matter can have it too: as a rule, the 0 of a mask. */
  fill?: number;
}

/** What a header says: the values are Hounsfield units, they are not, or nothing. */
export type Claim = 'hu' | 'other' | undefined;

/** Fewer voxels than this make no histogram. */
const FEWEST_SAMPLES = 500;
/** A round field of view pads 21% of a square slice, and more where it is off centre. */
const MOST_PADDING = 0.35;

/** Hounsfield units plus a constant, as scanners store them: then air and water are known exactly. */
function shiftedHu({ air, water }: Levels): Levels | undefined {
  const offset = 1024 * Math.round((air + 1000) / 1024);
  const isShifted = Math.abs(air + 1000 - offset) <= 30 && Math.abs(water - offset) <= 130;
  return isShifted && offset ? { air: offset - 1000, water: offset } : undefined;
}

/** The air inside the background, if that is only padding around it. */
function peaksInsidePadding(sample: VoxelSample): Peaks | undefined {
  const { background, backgroundShare, foreground, rim, isTextured } = sample;
  const peaks = background === undefined ? undefined : findPeaks(foreground, rim);
  if (!peaks) return undefined;
  const { air, water, noise } = peaks;
  // The background may also be the air's own noise, cut off at the lowest number that the file can hold.
  if (Math.abs(air - background!) < 0.05 * (water - air) && isTextured) return peaks;
  if (shiftedHu(peaks) && Math.abs(air - 24) <= 30) return peaks;
  // Air blends into skin over a voxel or two. Padding ends abruptly.
  const isAbrupt = shareWithin(foreground, -Infinity, air - 4 * noise - 0.05 * (water - air)) < 0.003;
  return backgroundShare <= MOST_PADDING && isAbrupt && (isTextured || !(background! >= 0)) ? peaks : undefined;
}

/** Whether a constant was written around the scan that, unlike padding, is not below all its values. */
function hasFill({ background, foreground, isTextured }: VoxelSample, claim: Claim): boolean {
  if (background === undefined || !isTextured) return false;
  const [least, low, median, high, most] = [0, 0.002, 0.5, 0.99, 1].map((share) => quantile(foreground, share));
  if (background > most) return background - high > 0.25 * (high - low);
  if (background !== 0) return false;
  const isThresholdedBone = claim !== 'other' && least >= 100 && median <= 800 && most >= 400 && most <= 3100;
  return low < -0.02 * (high - low) || isThresholdedBone || (claim === 'hu' && median < 800);
}

/** Whether values that have no air around them could be a part of a patient, in Hounsfield units. */
function couldBeHu(values: Float64Array): boolean {
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => quantile(values, share));
  return high - low >= 20 && median >= -1100 && median <= 3100;
}

/** Whether the lowest peak is what it would be in Hounsfield units: padding, air, or in a crop lung, fat or muscle. */
function isHuPeak(peaks: Peaks, { all, background }: VoxelSample): boolean {
  const { air, water, noise } = peaks;
  const contrast = water - air;
  if (air < -1100) {
    // Padding that resampling has blurred leaves little between itself and the air.
    const rest = all.filter((value) => value > air + 4 * noise + 0.05 * (-1000 - air));
    const hasNothingBelowAir = shareWithin(rest, -Infinity, -1150) < (air === background ? 0.04 : 0.02);
    return hasNothingBelowAir && quantile(rest, 0.9) > -800 && modeOf(rest) <= 700 && quantile(rest, 0.95) <= 3100;
  }
  if (air <= -650) return water < 3500;
  // No tissue is as even as the floor of a clipped window, or as air that was scaled.
  const isFloor = air === background && air === all[0];
  if (air <= (isFloor ? -135 : -200)) return !isFloor && noise > 0.03 * contrast;
  if (air > 150) return false;
  const isClipped = isFloor && air < 0 && shareWithin(all, all.at(-1)!, Infinity) > 0.003 && new Set(all).size >= 32;
  const isEightBit = all[0] >= 0 && all.at(-1)! <= 255 && noise < 0.08 * contrast;
  const isFine = contrast < 20 || (noise < 2 && !Number.isInteger(air));
  return !(isClipped || isEightBit || isFine || water > 3500 || shiftedHu(peaks));
}

export function findLevels(sample: VoxelSample, claim: Claim): Finding {
  const { all, faces, background, foreground, rim, isTextured } = sample;
  // A test object in Hounsfield units may have any histogram.
  if (all.length < FEWEST_SAMPLES || (claim === 'hu' && !isTextured)) return {};
  const fill = hasFill(sample, claim) ? background : undefined;
  const values = fill === undefined ? all : foreground;
  const inner = fill === undefined ? peaksInsidePadding(sample) : findPeaks(foreground, rim);
  const peaks = inner ?? (fill === undefined && !Number.isNaN(background) ? findPeaks(all, faces) : undefined);

  if (peaks) {
    const isHu = claim !== 'other' && isHuPeak(peaks, { ...sample, all: inner ? foreground : all });
    return isHu ? { fill } : { fill, levels: shiftedHu(peaks) ?? { air: peaks.air, water: peaks.water } };
  }
  if (claim === 'hu' || (claim !== 'other' && couldBeHu(values)) || shareWithin(values, 0, Infinity) > 0.9) {
    return couldBeHu(values) ? { fill } : {};
  }
  // No air shows, but densities cannot be negative.
  const air = quantile(values, 0.002);
  const water = waterAbove(values, air);
  return water === undefined ? {} : { fill, levels: { air, water } };
}
