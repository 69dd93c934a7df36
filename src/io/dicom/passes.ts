// One series may hold several passes over the patient: contrast phases, moments of a heartbeat, energies, repeats.
// The evidence for each, from the best to the worst, is an attribute, the Acquisition Number, and the slices' order.
import { collator, PHASE_NAMES } from './frames.js';
import { anyOverlap, coverageOf, groupBy, levelsOf, overlap, placeSlices } from './levels.js';
import type { PlacedSlice, Slice } from './levels.js';
import { splitByOrder, type Pass } from './runs.js';

/** Whether slices that are not repeated fill their stack exactly, as those of an interleaved MR sequence do. */
function isTiled(levels: PlacedSlice[][]): boolean {
  const slices = levels.map(([slice]) => slice);
  const steps = slices.slice(1).map((slice, i) => ({ slice, below: slices[i] }));
  if (levels.some((level) => level.length > 1)) return false;
  if (!steps.every(({ slice, below }) => Math.abs((slice.height - below.height) / slice.thickness! - 1) < 0.1)) {
    return false;
  }
  // A CT does not interleave its acquisitions, so there the numbers must agree.
  const directions = new Set(steps.map(({ slice, below }) => Math.sign(slice.instance.number - below.instance.number)));
  return (
    slices[0].instance.identity.modality !== 'CT' ||
    directions.size === 1 ||
    slices.every(({ acquisition }) => acquisition === slices[0].acquisition)
  );
}

function isEven(slices: PlacedSlice[]): boolean {
  const { heights, step } = coverageOf(slices);
  return heights.at(-1)! - heights[0] < 1.2 * step * (heights.length - 1);
}

/** By the first attribute whose values each cover the same stretch. One that changes along the stack does not. */
function splitByAttribute(slices: PlacedSlice[], hasRepeats: boolean): PlacedSlice[][] | undefined {
  for (const key of PHASE_NAMES.keys()) {
    const groups = groupBy(slices, ({ phase }) => phase[key]);
    const stacks = groups.filter((group) => group.length > 1).sort((a, b) => b.length - a.length);
    if (stacks.length < 2 || groups.length - stacks.length > slices.length / 8) continue;
    const largest = coverageOf(stacks[0]);
    if (!stacks.every((stack) => overlap(largest, coverageOf(stack)))) continue;
    // A value that wavers from slice to slice, as a trigger time does, picks them at random.
    if (!hasRepeats && !stacks.every(isEven)) continue;
    return groups.sort(([a], [b]) => collator.compare(a.phase[key], b.phase[key]));
  }
  return undefined;
}

/** Whether `next` is a further step of an axial scan, which numbers each position of the table as an acquisition. */
function isNextStep(steps: PlacedSlice[][], next: PlacedSlice[]): boolean {
  const [before, last] = [steps.at(-2), steps.at(-1)!];
  const [from, to] = [coverageOf(last), coverageOf(next)];
  const rise = to.heights[0] - from.heights[0];
  const gap = rise > 0 ? to.heights[0] - from.heights.at(-1)! : from.heights[0] - to.heights.at(-1)!;
  const step = Math.max(from.step, to.step) || Infinity;
  if (!rise || gap < -step / 2 || gap > 2.5 * step) return false;
  if (!before) return last.length === next.length;
  const [first, second, third] = [before, last, next].map(([{ acquisition }]) => acquisition!);
  return third - second === second - first && rise * (from.heights[0] - coverageOf(before).heights[0]) > 0;
}

/** Where acquisitions overlap, each is a pass, but for the steps of an axial scan. */
function splitByAcquisition(slices: PlacedSlice[]): PlacedSlice[][] | undefined {
  const acquisitions = groupBy(slices, ({ acquisition }) => acquisition);
  if (!anyOverlap(acquisitions)) return undefined;
  const passes: PlacedSlice[][][] = [];
  for (const next of acquisitions.sort(([a], [b]) => (a.acquisition ?? 0) - (b.acquisition ?? 0))) {
    const steps = passes.at(-1);
    if (steps && isNextStep(steps, next)) steps.push(next);
    else passes.push([next]);
  }
  return passes.length > 1 ? passes.map((steps) => steps.flat()) : undefined;
}

function split(slices: PlacedSlice[]): Pass[] {
  const levels = levelsOf(slices);
  if (isTiled(levels)) return [{ slices: levels.flat() }];
  const parts = splitByAttribute(slices, levels.length < slices.length) ?? splitByAcquisition(slices);
  return parts ? parts.flatMap(split) : splitByOrder(slices);
}

/** The passes among parallel slices that have positions, given in the order in which they were made. */
export const splitPasses = (slices: Slice[]): Pass[] => split(placeSlices(slices));
