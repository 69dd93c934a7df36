import { addScaled, affineOf, dot, invert, scale, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import { hasVolume } from '../../volume/create-volume.js';
import type { Warning } from '../../volume/volume.js';
import { corrupt } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { sliceNormal, type SlicePlane } from './locations.js';

export interface StackGrid {
  indexToWorld: number[];
  depth: number;
  /** Where each slice's first pixel falls in the grid's index space. Only if the slices are not on the grid. */
  places?: Vec3[];
  warnings: Warning[];
}

/** Positions are written with as few as one decimal, so this much is rounding. */
const ROUNDING_MM = 0.11;
/** Resampling makes no more than this many slices for each that there is. */
const MAX_GROWTH = 4;

const mm = (value: number): string => String(Number(value.toPrecision(3)));

/** The finest spacing that is common, so that thin slices keep their detail and one odd gap does not count. */
function finestStep(gaps: number[]): number {
  const fine = gaps[Math.floor(gaps.length / 10)];
  const alike = gaps.filter((gap) => Math.abs(gap / fine - 1) < 0.2);
  return alike.reduce((sum, gap) => sum + gap) / alike.length;
}

/** The grid of slices that are in order. The third axis follows their positions, so a tilted gantry gives a shear. */
export function gridOf(name: string, slices: SlicePlane[]): StackGrid {
  const [first, last] = [slices[0], slices.at(-1)!];
  const warnings = !first.spacing || (!first.position && !first.step) ? [unknownSpacing(name)] : [];
  const spacing = first.spacing ?? [1, 1];
  const x = scale(first.orientation?.[0] ?? [1, 0, 0], spacing[0]);
  const y = scale(first.orientation?.[1] ?? [0, 1, 0], spacing[1]);
  const normal = sliceNormal(first);
  if (!first.position) {
    warnings.push(unknownOrientation(name, 'does not say where its slices lie, so they are stacked by their numbers'));
    return { indexToWorld: affineOf(x, y, scale(normal, first.step ?? 1), [0, 0, 0]), depth: slices.length, warnings };
  }

  if (slices.some(({ isOrientationAssumed }) => isOrientationAssumed)) {
    warnings.push(unknownOrientation(name, 'does not say which way its rows and columns run'));
  }
  const span = subtract(last.position!, first.position);
  const gridWith = (depth: number): number[] =>
    affineOf(x, y, addScaled([0, 0, 0], span, 1 / (depth - 1)), first.position!);
  function placesIn(indexToWorld: number[]): Vec3[] {
    const worldToIndex = hasVolume(indexToWorld) && invert(indexToWorld);
    if (!worldToIndex) throw corrupt(name, 'has slices whose positions lie in their own plane');
    return slices.map(({ position }) => transformPoint(worldToIndex, position!));
  }

  const height = dot(span, normal);
  const steps = [...spacing, height / (slices.length - 1)];
  const [slackX, slackY, slackZ] = steps.map((step, axis) =>
    Math.min(axis < 2 ? 0.5 : 0.2, Math.max(0.02, ROUNDING_MM / step)),
  );
  const places = placesIn(gridWith(slices.length));
  const isEven = places.every(([, , k], index) => Math.abs(k - index) <= slackZ);
  const isStraight = places.every(([i, j]) => Math.abs(i) <= slackX && Math.abs(j) <= slackY);
  if (isEven && isStraight) return { indexToWorld: gridWith(slices.length), depth: slices.length, warnings };

  const gaps = places
    .slice(1)
    .map(([, , k], index) => (k - places[index][2]) * steps[2])
    .sort((a, b) => a - b);
  const fitting = isEven ? slices.length : Math.round(height / finestStep(gaps)) + 1;
  const depth = Math.max(slices.length, Math.min(fitting, MAX_GROWTH * slices.length));
  const fault = isEven
    ? 'that are shifted against each other'
    : `from ${mm(gaps[0])} to ${mm(gaps.at(-1)!)} mm apart, so some may be missing`;
  const message = `${name} has slices ${fault}. They were resampled to one every ${mm(height / (depth - 1))} mm.`;
  warnings.push({ code: 'uneven-slices', message });
  const final = placesIn(gridWith(depth));
  return {
    indexToWorld: gridWith(depth),
    depth,
    places: isStraight ? final.map(([, , k]) => [0, 0, k]) : final,
    warnings,
  };
}
