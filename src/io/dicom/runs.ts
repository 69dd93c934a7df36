// Tells passes apart where no attribute does: by the order in which their slices were made.
import { collator } from '../../core/collator.js';
import { groupBy } from '../../core/group-by.js';
import { anyOverlap, byHeight, locationsOf, sliceNormal, type PlacedSlice, type Slice } from './locations.js';

/** Slices from the lowest up, each at a height of its own. A slice that belongs to no pass is one by itself. */
export interface Stack {
  slices: Slice[];
  /** Whether nothing in the files says which of a position's slices is this pass's. */
  isGuessed?: boolean;
}

/** Numbers in no order form runs of two or three slices by chance. */
const MIN_RUN = 4;

const strays = (slices: Slice[]): Stack[] => slices.map((slice) => ({ slices: [slice] }));

/** Cuts the slices, in the order given, wherever the table stands still, turns back or leaps. */
function runsOf(slices: PlacedSlice[]): PlacedSlice[][] {
  const stepTo = (i: number): number => slices[i]?.height - slices[i - 1]?.height;
  const runs: PlacedSlice[][] = [];
  slices.forEach((slice, i) => {
    const [run, step, next] = [runs.at(-1), stepTo(i), stepTo(i + 1)];
    const turns = run && run.length > 1 && step * stepTo(i - 1) < 0;
    const isSteadyAfter = next !== 0 && Math.abs(stepTo(i + 2) / next - 1) < 0.1;
    const isSteadyBefore = run && run.length > 1 && Math.abs(step / stepTo(i - 1) - 1) < 0.1;
    const startsAnother = isSteadyAfter && !isSteadyBefore && (step / next < 0 || step / next > 4.5);
    if (!run || step === 0 || turns || startsAnother) runs.push([slice]);
    else run.push(slice);
  });
  return runs;
}

/** Instance Numbers may start again with each pass, or be missing. Then the files' times, places, UIDs or names may tell. */
function otherOrders(slices: PlacedSlice[]): PlacedSlice[][] {
  const keys: ((slice: Slice) => string)[] = [
    ({ instance }) => instance.time,
    // Two fields of view, such as a left and a right knee, differ in the coordinates that do not change along a stack.
    (slice) =>
      slice.position!.map((mm, axis) => (Math.abs(sliceNormal(slice)[axis]) < 0.7 ? mm.toFixed(1) : '')).join(),
    ({ instance }) => instance.uid,
    ({ instance }) => instance.name.replace(/[^/]*$/, ''),
    ({ instance }) => instance.name,
  ];
  return keys.map((keyOf) => [...slices].sort((a, b) => collator.compare(keyOf(a), keyOf(b))));
}

const skipsNoLocations = (run: PlacedSlice[]): boolean =>
  Math.abs(run.at(-1)!.location - run[0].location) < 1.3 * run.length;

const isTied = (location: Slice[]): boolean =>
  new Set(location.map(({ instance, index }) => `${instance.number} ${instance.time} ${index}`)).size < location.length;

/** The first slice at each location goes to the first pass, and so on. */
function splitByTurn(locations: PlacedSlice[][], count: number): Stack[] {
  const isGuessed = count > 1 && locations.some(isTied);
  const passes = Array.from({ length: count }, () => ({ slices: [] as Slice[], isGuessed }));
  const turnOf = ({ instance, index }: Slice): number => (instance.number + index) % count;
  const full = locations.filter((location) => location.length === count);
  const turns = full[0].map(turnOf);
  const isCyclic =
    new Set(turns).size === count && full.every((location) => location.every((s, i) => turnOf(s) === turns[i]));
  const left: Slice[] = [];
  for (const location of locations) {
    // Where a slice is missing, only numbers that cycle through the passes show whose it was.
    const isShort = location.length < count;
    location.forEach((slice, i) => {
      const pass = passes[!isShort ? i : isCyclic ? turns.indexOf(turnOf(slice)) : -1];
      const isFree = pass && !location.includes(pass.slices.at(-1) as PlacedSlice);
      (isFree ? pass.slices : left).push(slice);
    });
  }
  return [...passes, ...strays(left)];
}

/** One pass from runs that do not overlap. Of a slice that two slabs share, the first is kept. */
function join(locations: PlacedSlice[][], runs: PlacedSlice[][]): Stack[] {
  const lone = new Set(runs.filter((run) => run.length === 1).flat());
  const isSeam = (i: number): boolean =>
    locations[i].length === 2 &&
    !locations[i].some((slice) => lone.has(slice)) &&
    !locations[i - 1]?.[1] &&
    !locations[i + 1]?.[1];
  const sorted = locations.map((location) => [...location].sort((a, b) => Number(lone.has(a)) - Number(lone.has(b))));
  const left = sorted.flatMap((location, i) => (isSeam(i) ? [] : location.slice(1)));
  return [{ slices: sorted.map(([slice]) => slice) }, ...strays(left)];
}

export function splitByOrder(slices: PlacedSlice[]): Stack[] {
  const locations = locationsOf(slices);
  const [commonest] = groupBy(locations, ({ length }) => length).sort((a, b) => b.length - a.length);
  const count = commonest[0].length;
  const most = locations.reduce((max, { length }) => Math.max(max, length), 0);
  const orders = locations.some(isTied) ? [...otherOrders(slices), slices] : [slices];
  const candidates = orders.map(runsOf);
  const runs = candidates.find(({ length }) => length <= most) ?? candidates.at(-1)!;

  const long = runs.filter(({ length }) => length >= MIN_RUN);
  const isOrderly = long.flat().length >= 0.8 * slices.length;
  // Slabs that are each repeated before the table moves on also form long runs, but those splice two passes.
  const isRepeatedEvenly =
    count > 1 && commonest.length >= 0.8 * locations.length && long.length > most && long.every(skipsNoLocations);
  const areRunsPasses = (most > 1 && runs.length === most) || (isOrderly && !isRepeatedEvenly);
  if (areRunsPasses && anyOverlap(runs)) return runs.map((run) => ({ slices: byHeight(run) }));
  return count > 1 ? splitByTurn(locations, count) : join(locations, runs);
}
