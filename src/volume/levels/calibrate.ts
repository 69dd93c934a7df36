// From a file's values to a volume's: Hounsfield units where air and water can be told, else relative densities.
import { refuseOption } from '../../core/error.js';
import { emptyValue, type AirWaterLevels, type Unit, type Volume, type Voxels, type Warning } from '../volume.js';
import { allocateFor } from '../voxels.js';
import { clearFill, clearNonFinite, clearRange, clearRowEnds } from './clear.js';
import { findLevels, isAirAtZero, type Claim, type LevelEstimate } from './find-levels.js';
import { quantile, shareWithin, waterAbove } from './peaks.js';
import { toHounsfield } from './rescale.js';
import { liesInAir, sampleVoxels, type Padding, type VoxelGrid, type VoxelSample } from './sample.js';
import { LEVELS_ADVICE } from './warnings.js';

/** What the caller says of the values: a unit, or one or both levels. */
export interface ValueOptions extends Partial<AirWaterLevels> {
  unit?: Unit;
}

/** What the file says of them. */
export interface ValueHints {
  claim?: Claim;
  /** What the scan is instead of a plain CT, as in "is an MR scan". */
  kind?: string;
  /** Whether the values are no attenuation at all, so that air and water are not looked for. */
  isOtherModality?: boolean;
  /** Whether denser matter may have lower values. */
  mayBeInverted?: boolean;
  /** Padding that is still in the data. */
  padding?: Padding;
}

type Calibrated = Pick<Volume, 'data' | 'unit' | 'levels' | 'warnings'>;

/** Whether soft tissue, in Hounsfield units, can have a value of this padding. */
export const overlapsTissue = ([low, high]: Padding): boolean => low <= 200 && high >= -200;

const short = (value: number): number => Number(value.toPrecision(Math.abs(value) < 1e4 ? 4 : 6));

/** Whether any measured value is below −100, as in nearly every scan in Hounsfield units. */
function hasFatOrAir(data: Voxels, [low, high]: Padding = [1, 0]): boolean {
  for (let i = 0; i < data.length; i++) {
    if (data[i] < -100 && data[i] > -Infinity && (data[i] < low || data[i] > high)) return true;
  }
  return false;
}

const negated = (sorted: Float64Array): Float64Array => sorted.map((value) => 0 - value).reverse();

function findInvertedLevels(sample: VoxelSample): LevelEstimate | undefined {
  const { all, faces, foreground, rim, background } = sample;
  // Some true CTs ask only to be shown inverted.
  if (shareWithin(all, -1100, -700) > 0.01 && quantile(faces, 0.5) < 200) return undefined;
  const lists = { all: negated(all), faces: negated(faces), foreground: negated(foreground), rim: negated(rim) };
  const { levels } = findLevels({ ...sample, ...lists, background: background && -background }, 'other');
  return levels && { levels: { air: 0 - levels.air, water: 0 - levels.water } };
}

/** The caller's levels, and for the one left out, what the scan suggests. */
function completeLevels(
  { air, water }: ValueOptions,
  { all }: VoxelSample,
  found: LevelEstimate,
  isHu: boolean,
): AirWaterLevels {
  air ??= found.levels?.air ?? (isHu ? -1000 : quantile(all, 0.002));
  water ??= found.levels?.water ?? (isHu && air < -200 ? 0 : waterAbove(all, air));
  if (water === undefined || !(Math.abs(water - air) > 0))
    refuseOption('This scan needs both air and water to be given.');
  return { air, water };
}

function ableToHold(data: Voxels, value: number): Voxels {
  if (allocateFor(data, [value], 0).constructor === data.constructor) return data;
  const wider = allocateFor(data, [value], data.length);
  wider.set(data);
  return wider;
}

/** Clears padding and fill, and rescales to `levels` if there are any. `grid.data` is used up. */
function apply(grid: VoxelGrid, unit: Unit, { levels, fill }: LevelEstimate, padding?: Padding): Voxels {
  let { data } = grid;
  const isInteger = !(data instanceof Float32Array || data instanceof Float64Array);
  const air = levels?.air ?? emptyValue(unit);
  const empty = !isInteger ? Math.fround(air) : levels && levels.water < air ? Math.ceil(air) : Math.floor(air);
  if (padding || fill !== undefined) data = ableToHold(data, empty);
  if (padding && unit === 'hu' && !levels && overlapsTissue(padding)) clearRowEnds({ ...grid, data }, padding, empty);
  else if (padding) clearRange(data, padding, empty);
  if (fill !== undefined) clearFill({ ...grid, data }, fill, empty);
  if (levels) data = toHounsfield(data, levels);
  clearNonFinite(data, emptyValue(unit));
  return data;
}

/** `grid.data` is used up. The warnings say what was assumed. */
export function calibrate(name: string, grid: VoxelGrid, options: ValueOptions, hints: ValueHints = {}): Calibrated {
  const { claim, kind, isOtherModality, mayBeInverted, padding } = hints;
  const result = (unit: Unit, estimate: LevelEstimate, ...warnings: Warning[]): Calibrated => ({
    data: apply(grid, unit, estimate, padding),
    unit,
    ...(estimate.levels && { levels: estimate.levels }),
    warnings,
  });
  const notHu = (assumption: string): Warning => ({
    code: 'not-hounsfield',
    message: `${name} ${kind ?? 'does not seem to be in Hounsfield units'}, so ${assumption}.`,
  });
  if (options.unit) return result(options.unit, {});

  const hasLevels = options.air !== undefined || options.water !== undefined;
  if (!hasLevels && !kind && liesInAir(grid)) return result('hu', {});

  const sample = sampleVoxels(grid, padding);
  const found = isOtherModality ? {} : (mayBeInverted && findInvertedLevels(sample)) || findLevels(sample, claim);
  const { levels, fill } = found;
  const isHu = (): boolean =>
    claim === 'hu' ||
    (fill === 0 && !levels) ||
    (!isOtherModality && !found.isAboveHu && hasFatOrAir(grid.data, padding));
  if (hasLevels) {
    const chosen = completeLevels(options, sample, found, !levels && isHu());
    return result('hu', { levels: chosen, fill: fill === chosen.water ? undefined : fill });
  }

  const asRelative = notHu('its values are taken as relative densities');
  if (found.isMaskedBone) {
    clearRange(grid.data, [-Infinity, 0], 0);
    const message = `${name} is filled with 0 around bone, as by a mask. Values up to 0 are taken as empty, and the rest as relative densities.`;
    return result('relative', {}, { code: 'masked', message });
  }
  if (levels && claim !== 'hu' && isAirAtZero(levels)) {
    // Air is 0 already. Its noise averages out, but padding far below it would not.
    const floor = -0.5 * levels.water;
    if (sample.all[0] < floor) clearRange(grid.data, [-Infinity, floor], 0);
    return result('relative', { fill: fill || undefined }, asRelative);
  }
  if (levels)
    return result('hu', found, notHu(`${short(levels.air)} is taken as air and ${short(levels.water)} as water`));
  if (!isHu()) return result('relative', { fill }, asRelative);

  const warnings = kind ? [notHu('its values may not be the Hounsfield units that they are taken as')] : [];
  if (fill !== undefined) {
    const message = `${name} is filled with ${short(fill)} around the scan, as by a mask. That is taken as air.`;
    warnings.push({ code: 'masked', message });
  } else if (found.isSubmerged) {
    const message = `${name} is taken as Hounsfield units, but then has no air around it. ${LEVELS_ADVICE}`;
    warnings.push({ code: 'doubtful-values', message });
  } else if (claim === 'hu' && !hasFatOrAir(grid.data)) {
    const message = `${name} is a CT with no value below −100 HU, so no air. ${LEVELS_ADVICE}`;
    warnings.push({ code: 'doubtful-values', message });
  }
  return result('hu', found, ...warnings);
}
