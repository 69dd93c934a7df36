// One series may hold several passes over the patient: contrast phases, moments of a heartbeat, energies, repeats.
// The evidence for each, from the best to the worst, is an attribute, the Acquisition Number, and the slices' order.
import { collator } from '../../core/collator.js';
import { groupBy } from '../../core/group-by.js';
import { PHASE_NAMES } from './frames.js';
import { anyOverlap, coverageOf, locationsOf, overlap, placeSlices } from './locations.js';
import type { PlacedSlice, Slice } from './locations.js';
import { splitByOrder, type Stack } from './runs.js';

type Attribute = (slice: Slice) => string;

const PHASES = /* @__PURE__ */ PHASE_NAMES.map(
  (_, key): Attribute =>
    ({ phase }) =>
      phase[key],
);
const TIME: Attribute = ({ instance }) => instance.time;

/** Whether slices that are not repeated fill their stack exactly, as those of an interleaved MR sequence do. */
function isTiled(locations: PlacedSlice[][]): boolean {
  const slices = locations.map(([slice]) => slice);
  const steps = slices.slice(1).map((slice, i) => ({ slice, below: slices[i] }));
  if (locations.some((location) => location.length > 1)) return false;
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
function splitByAttribute(slices: PlacedSlice[], attributes: Attribute[]): PlacedSlice[][] | undefined {
  const hasRepeats = new Set(slices.map(({ location }) => location)).size < slices.length;
  for (const valueOf of attributes) {
    const groups = groupBy(slices, valueOf);
    const stacks = groups.filter((group) => group.length > 1).sort((a, b) => b.length - a.length);
    if (stacks.length < 2 || groups.length - stacks.length > slices.length / 8) continue;
    const largest = coverageOf(stacks[0]);
    if (!stacks.every((stack) => overlap(largest, coverageOf(stack)))) continue;
    // A value that wavers from slice to slice, as a trigger time does, picks them at random.
    if (!hasRepeats && !stacks.every(isEven)) continue;
    return groups.sort(([a], [b]) => collator.compare(valueOf(a), valueOf(b)));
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

function split(slices: PlacedSlice[]): Stack[] {
  const locations = locationsOf(slices);
  if (isTiled(locations)) return [{ slices: locations.flat() }];
  const parts = splitByAttribute(slices, PHASES) ?? splitByAcquisition(slices) ?? splitByAttribute(slices, [TIME]);
  return parts ? parts.flatMap(split) : splitByOrder(slices);
}

/** The passes among parallel slices that have positions, given in the order in which they were made. */
export const splitPasses = (slices: Slice[]): Stack[] => split(placeSlices(slices));
