// Which values are air and water. In doubt, values that could be Hounsfield units are taken to be.
import type { AirWaterLevels } from '../volume.js';
import { couldBeHu, isHuPeak, isShiftedBy1024, MAX_HU, shiftedHu } from './hounsfield.js';
import { findPeaks, quantile, shareWithin, waterAbove, type Peaks } from './peaks.js';
import type { VoxelSample } from './sample.js';

/** What the values turn out to be. With no field, they are best left as they are. */
export interface LevelEstimate {
  /** Where the values are not Hounsfield units, and air can be told. */
  levels?: AirWaterLevels;
  /** A constant around the scan that is not below its other values: as a rule, the 0 of a mask. */
  fill?: number;
  /** Whether the fill is a mask's 0 around bone, whose values are then its excess over water. */
  isMaskedBone?: boolean;
  /** Whether they are left as they are, although in Hounsfield units the scan would lie in water or tissue. */
  isSubmerged?: boolean;
  /** Whether most values are above any tissue's, although some may be negative, as in an MR scan. */
  isAboveHu?: boolean;
}

/** What a header says: the values are Hounsfield units, they are not, or nothing. */
export type Claim = 'hu' | 'other' | undefined;

/** Fewer voxels than this make no histogram. */
const FEWEST_SAMPLES = 500;
const WHITE_FILLS = [255, 4095, 32767, 65535];

export const isAirAtZero = ({ air, water }: AirWaterLevels): boolean => Math.abs(air) <= 0.005 * (water - air);

/** The air inside the background, if that is only padding around it. */
function peaksInsidePadding(sample: VoxelSample): Peaks | undefined {
  const { background, isBackgroundInCorners, foreground, rim, isTextured } = sample;
  const peaks = background === undefined ? undefined : findPeaks(foreground, rim);
  if (!peaks) return undefined;
  const { air, water, noise } = peaks;
  // The background may also be the air's own noise, cut off at the lowest number that the file can hold.
  if (Math.abs(air - background!) < 0.05 * (water - air) && isTextured) return peaks;
  if (isShiftedBy1024(peaks, foreground)) return peaks;
  // Air blends into skin over a voxel or two. Padding ends abruptly.
  const gapEnd = Math.max(air - 4 * noise - 0.05 * (water - air), (background! + air) / 2 || -Infinity);
  const isAbrupt = shareWithin(foreground, -Infinity, gapEnd) < 0.003;
  // A label map, or a drawn cylinder, has such an edge too.
  const isMeasured = isTextured || sample.distinct >= 32 || !(background! >= 0);
  return isBackgroundInCorners && isAbrupt && isMeasured ? peaks : undefined;
}

function hasFill(sample: VoxelSample, claim: Claim): boolean {
  const { background, isBackgroundInCorners, foreground, rim, isTextured } = sample;
  if (background === undefined || !foreground.length) return false;
  const [low, median, high, most] = [0.002, 0.5, 0.99, 1].map((share) => quantile(foreground, share));
  if (WHITE_FILLS.includes(background)) return background > most && (isTextured || isBackgroundInCorners);
  if (background !== 0) return false;
  if (isBackgroundInCorners && shareWithin(rim, -1100, -900) > 0.5) return true;
  // Tissue that was measured is never as even as the zeros around it.
  if (!isTextured) return false;
  return low < -0.02 * (high - low) || (claim === 'hu' && median < 800);
}

function levelsOf(peaks: Peaks, values: Float64Array): AirWaterLevels {
  const { air, water, noise } = peaks;
  if (isAirAtZero(peaks)) return { air, water };
  // The projector cuts off what is below air, so the upper half of strong noise would add up to a fog.
  return shiftedHu(peaks, values) ?? { air: noise > 0.012 * (water - air) ? air + noise : air, water };
}

export function findLevels(sample: VoxelSample, claim: Claim): LevelEstimate {
  const { all, faces, background, isBackgroundInCorners, foreground, rim, distinct } = sample;
  const isAirAround = background !== undefined && Math.abs(background + 1000) <= 60;
  if (all.length < FEWEST_SAMPLES || (isAirAround && claim !== 'other')) return {};
  const fill = hasFill(sample, claim) ? background : undefined;
  // A drawn test object that is said to be in Hounsfield units may have any histogram.
  if (claim === 'hu' && distinct < 32) return { fill };

  const isMask = fill === 0 && !isBackgroundInCorners;
  const isBone = isMask && quantile(foreground, 0.5) >= 100 && quantile(foreground, 0.25) > 0;
  if (isBone && claim !== 'other') return { isMaskedBone: true };
  const inner = fill === undefined ? peaksInsidePadding(sample) : findPeaks(foreground, rim);
  const values = inner || fill !== undefined ? foreground : all;
  const peaks = inner ?? (fill === undefined && !Number.isNaN(background) ? findPeaks(all, faces) : undefined);
  const isInWater = background === 0 && fill === undefined && distinct >= 16;
  // Inside a mask, the lowest peak is tissue, unless it is the noise of air about 0.
  if (peaks && (!isMask || isAirAtZero(peaks))) {
    if (claim === 'other' || !isHuPeak(peaks, values, sample)) return { fill, levels: levelsOf(peaks, values) };
    const isAirLike = Math.abs(peaks.air) < 20 && distinct >= 32 && shareWithin(values, 400, Infinity) > 0.1;
    return { fill, isSubmerged: isInWater || (!claim && isAirLike) || (!!inner && values[0] >= 0) };
  }
  const isHuLike = claim === 'hu' || (claim !== 'other' && couldBeHu(values));
  if (isHuLike) return { fill, isSubmerged: isInWater || (!claim && distinct >= 32 && quantile(values, 0.5) > 1200) };
  if (shareWithin(values, 0, Infinity) > 0.9)
    return { fill: fill || undefined, isAboveHu: quantile(values, 0.5) > MAX_HU };
  // No air shows, but densities cannot be negative.
  const air = quantile(values, 0.002);
  const water = waterAbove(values, air);
  return water === undefined ? {} : { fill, levels: { air, water } };
}
