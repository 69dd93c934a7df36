// Tells passes apart where no attribute does: by the order in which their slices were made.
import { collator } from './frames.js';
import { anyOverlap, byHeight, groupBy, levelsOf, normalOf, type PlacedSlice, type Slice } from './levels.js';

/** Slices from the lowest up, each at a height of its own. A slice that belongs to no pass is one by itself. */
export interface Pass {
  slices: Slice[];
  /** Whether nothing in the files says which of a position's slices is this pass's. */
  isGuessed?: boolean;
}

/** Numbers in no order form runs of two or three slices by chance. */
const MIN_RUN = 4;

const strays = (slices: Slice[]): Pass[] => slices.map((slice) => ({ slices: [slice] }));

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
    (slice) => slice.position!.map((mm, axis) => (Math.abs(normalOf(slice)[axis]) < 0.7 ? mm.toFixed(1) : '')).join(),
    ({ instance }) => instance.uid,
    ({ instance }) => instance.name.replace(/[^/]*$/, ''),
    ({ instance }) => instance.name,
  ];
  return keys.map((keyOf) => [...slices].sort((a, b) => collator.compare(keyOf(a), keyOf(b))));
}

const skipsNoLevels = (run: PlacedSlice[]): boolean => Math.abs(run.at(-1)!.level - run[0].level) < 1.3 * run.length;

const isTied = (level: Slice[]): boolean =>
  new Set(level.map(({ instance, index }) => `${instance.number} ${instance.time} ${index}`)).size < level.length;

/** The first slice at each level goes to the first pass, and so on. */
function splitByTurn(levels: PlacedSlice[][], count: number): Pass[] {
  const isGuessed = count > 1 && levels.some(isTied);
  const passes = Array.from({ length: count }, () => ({ slices: [] as Slice[], isGuessed }));
  const turnOf = ({ instance, index }: Slice): number => (instance.number + index) % count;
  const full = levels.filter((level) => level.length === count);
  const turns = full[0].map(turnOf);
  const isCyclic =
    new Set(turns).size === count && full.every((level) => level.every((s, i) => turnOf(s) === turns[i]));
  const left: Slice[] = [];
  for (const level of levels) {
    // Where a slice is missing, only numbers that cycle through the passes show whose it was.
    const isShort = level.length < count;
    level.forEach((slice, i) => {
      const pass = passes[!isShort ? i : isCyclic ? turns.indexOf(turnOf(slice)) : -1];
      const isFree = pass && !level.includes(pass.slices.at(-1) as PlacedSlice);
      (isFree ? pass.slices : left).push(slice);
    });
  }
  return [...passes, ...strays(left)];
}

/** One pass from runs that do not overlap. Of a slice that two slabs share, the first is kept. */
function join(levels: PlacedSlice[][], runs: PlacedSlice[][]): Pass[] {
  const lone = new Set(runs.filter((run) => run.length === 1).flat());
  const isSeam = (i: number): boolean =>
    levels[i].length === 2 && !levels[i].some((slice) => lone.has(slice)) && !levels[i - 1]?.[1] && !levels[i + 1]?.[1];
  const sorted = levels.map((level) => [...level].sort((a, b) => Number(lone.has(a)) - Number(lone.has(b))));
  const left = sorted.flatMap((level, i) => (isSeam(i) ? [] : level.slice(1)));
  return [{ slices: sorted.map(([slice]) => slice) }, ...strays(left)];
}

export function splitByOrder(slices: PlacedSlice[]): Pass[] {
  const levels = levelsOf(slices);
  const [commonest] = groupBy(levels, ({ length }) => length).sort((a, b) => b.length - a.length);
  const count = commonest[0].length;
  const most = levels.reduce((max, { length }) => Math.max(max, length), 0);
  const orders = levels.some(isTied) ? [...otherOrders(slices), slices] : [slices];
  const candidates = orders.map(runsOf);
  const runs = candidates.find(({ length }) => length <= most) ?? candidates.at(-1)!;

  const long = runs.filter(({ length }) => length >= MIN_RUN);
  const isOrderly = long.flat().length >= 0.8 * slices.length;
  // Slabs that are each repeated before the table moves on also form long runs, but those splice two passes.
  const isRepeatedEvenly =
    count > 1 && commonest.length >= 0.8 * levels.length && long.length > most && long.every(skipsNoLevels);
  const areRunsPasses = (most > 1 && runs.length === most) || (isOrderly && !isRepeatedEvenly);
  if (areRunsPasses && anyOverlap(runs)) return runs.map((run) => ({ slices: byHeight(run) }));
  return count > 1 ? splitByTurn(levels, count) : join(levels, runs);
}
