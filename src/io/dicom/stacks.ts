// From the frames of one series to stacks: parallel slices of one size, in order, each at a position of its own.
import { cross, dot, length, subtract, type Vec3 } from '../../core/vec.js';
import { PHASE_NAMES, type DicomFrame } from './frames.js';
import type { DicomImage, Instance } from './instance.js';

export interface Slice extends DicomFrame {
  instance: Instance;
  image: DicomImage;
  /** Which frame of the image it is. */
  index: number;
}

export interface Stack {
  slices: Slice[];
  /** What sets it apart from the other stacks of its series. */
  label: string;
}

/** Millimetres within which two slices are at one position. */
const SAME_POSITION = 2e-4;
const SAME_DIRECTION = 2e-3;
const SAME_SPACING = 1e-3;
/** A series with more grids than this is a set of rotating views. The cap keeps the grouping linear. */
const MAX_GRIDS = 64;

export const normalOf = ({ orientation }: DicomFrame): Vec3 => (orientation ? cross(...orientation) : [0, 0, 1]);

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function shareGrid(a: Slice, b: Slice): boolean {
  if (a.image.rows !== b.image.rows || a.image.columns !== b.image.columns || !a.position !== !b.position) return false;
  return [0, 1].every(
    (i) =>
      Math.abs((a.spacing?.[i] ?? 1) / (b.spacing?.[i] ?? 1) - 1) < SAME_SPACING &&
      (!a.position || length(subtract(a.orientation![i], b.orientation![i])) < SAME_DIRECTION),
  );
}

function splitByGrid(slices: Slice[]): Slice[][] {
  const groups: Slice[][] = [];
  for (const slice of slices) {
    const group = groups.slice(-MAX_GRIDS).find(([first]) => shareGrid(first, slice));
    if (!group?.push(slice)) groups.push([slice]);
  }
  return groups;
}

const collator = /* @__PURE__ */ new Intl.Collator('en', { numeric: true });

function inAcquiredOrder(a: Slice, b: Slice): number {
  const [first, second] = [a.instance, b.instance];
  return (
    first.number - second.number ||
    collator.compare(first.uid, second.uid) ||
    collator.compare(first.name, second.name) ||
    a.index - b.index
  );
}

/** The slices at each position, from one end of the stack to the other. */
function levelsOf(slices: Slice[]): Slice[][] {
  const normal = normalOf(slices[0]);
  const height = (slice: Slice): number => dot(slice.position!, normal);
  // Phases round their positions differently, so what is the same depends on how fine the grid is.
  const tolerance = Math.max(SAME_POSITION, 0.02 * Math.min(1, ...(slices[0].spacing ?? [])));
  const levels: Slice[][] = [];
  for (const slice of [...slices].sort((a, b) => height(a) - height(b))) {
    const level = levels.at(-1);
    if (level && height(slice) - height(level[0]) < tolerance) level.push(slice);
    else levels.push([slice]);
  }
  return levels.map((level) => level.sort(inAcquiredOrder));
}

/** By an attribute that parts the repeats cleanly if there is one, else by the order in which they were made. */
function splitByPhase(slices: Slice[]): Stack[] {
  if (!slices[0].position)
    return groupBy(slices, ({ image }) => image.frames.length > 1 && image).map((group) => ({
      slices: group,
      label: '',
    }));
  const levels = levelsOf(slices);
  const ordered = levels.flat();
  const repeats = levels.reduce((most, level) => Math.max(most, level.length), 0);
  if (repeats === 1) return [{ slices: ordered, label: '' }];
  for (const [key, name] of PHASE_NAMES.entries()) {
    const valueOf = (slice: Slice): string => slice.phase[key];
    const groups = groupBy(ordered, valueOf);
    if (groups.length !== repeats || levels.some((level) => new Set(level.map(valueOf)).size < level.length)) continue;
    groups.sort((a, b) => collator.compare(valueOf(a[0]), valueOf(b[0])));
    return groups.map((group) => ({ slices: group, label: `${name} ${valueOf(group[0])}` }));
  }
  const phases = Array.from({ length: repeats }, (_, i): Stack => ({ slices: [], label: `phase ${i + 1}` }));
  for (const level of levels) level.forEach((slice, i) => phases[i].slices.push(slice));
  return phases;
}

/** The stacks among one series' images, some perhaps of a single slice. Scouts and second copies are left out. */
export function stacksOf(instances: Instance[]): Stack[] {
  const slices = instances
    .flatMap(
      (instance) =>
        instance.image?.frames.map((frame, index) => ({ ...frame, instance, image: instance.image!, index })) ?? [],
    )
    .filter(({ isLocalizer, image }) => !isLocalizer && !image.isColour)
    .sort(inAcquiredOrder);
  // Not by UID alone, since some anonymisers give every file the same one.
  const copies = groupBy(slices, ({ instance, index, position, phase }) =>
    [instance.uid || (!position && instance.name), instance.number, index, position, phase].join(),
  );
  return splitByGrid(copies.map(([first]) => first)).flatMap(splitByPhase);
}
