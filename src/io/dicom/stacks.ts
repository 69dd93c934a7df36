// From the frames of one series to stacks: parallel slices of one size, in order, each at a position of its own.
import { collator } from '../../core/collator.js';
import { groupBy } from '../../core/group-by.js';
import { length, subtract, type Vec3 } from '../../core/vec.js';
import type { Instance } from './instance.js';
import type { Slice } from './locations.js';
import { splitPasses } from './passes.js';
import type { Stack } from './runs.js';

const SAME_DIRECTION = 2e-3;
const SAME_SPACING = 1e-3;
/** A series with more grids than this is a set of rotating views. The cap keeps the grouping linear. */
const MAX_GRIDS = 64;

/** The usual directions of rows and columns in sagittal, coronal and axial slices. */
// prettier-ignore
const PLANES: [Vec3, Vec3][] = [[[0, 1, 0], [0, 0, -1]], [[1, 0, 0], [0, 0, -1]], [[1, 0, 0], [0, 1, 0]]];

/** Anonymisers give two patients one Series Instance UID. Others give each file a study of its own, which is no split. */
function splitByIdentity(slices: Slice[]): Slice[][] {
  let groups = [slices];
  for (const key of ['patientId', 'patientName', 'studyUid', 'frameOfReferenceUid'] as const) {
    groups = groups.flatMap((group) => {
      const parts = groupBy(group, ({ instance }) => instance.identity[key]);
      const known = parts.filter(([{ instance }]) => instance.identity[key]);
      return known.length > 1 && known.length <= group.length / 2 ? parts : [group];
    });
  }
  return groups;
}

/** Positions without an orientation still give the order and the spacing, unless they are all the same. */
function assumeOrientation(slices: Slice[]): Slice[] {
  const lacking = new Set(slices.filter(({ position, orientation }) => position && !orientation));
  const positions = [...lacking].map(({ position }) => position!);
  const spans = [0, 1, 2].map((axis) =>
    positions.reduce((span, position) => Math.max(span, Math.abs(position[axis] - positions[0][axis])), 0),
  );
  const widest = Math.max(...spans);
  const orientation =
    slices.find(({ orientation }) => orientation)?.orientation ??
    (widest ? PLANES[spans.lastIndexOf(widest)] : undefined);
  const assumed = orientation ? { orientation, isOrientationAssumed: true } : { position: undefined };
  return slices.map((slice) => (lacking.has(slice) ? { ...slice, ...assumed } : slice));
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

function inAcquiredOrder(a: Slice, b: Slice): number {
  const [first, second] = [a.instance, b.instance];
  return (
    first.number - second.number ||
    collator.compare(first.time, second.time) ||
    collator.compare(first.uid, second.uid) ||
    collator.compare(first.name, second.name) ||
    a.index - b.index
  );
}

/** Slices without positions stay in the order of their numbers, which start again where another pass does. */
function splitUnplaced(slices: Slice[]): Stack[] {
  return groupBy(slices, ({ image }) => image.frames.length > 1 && image).flatMap((group) => {
    const numbers = groupBy(group, ({ instance, index }) => `${instance.number} ${index}`);
    if (numbers.length < 2 || numbers.some(({ length }) => length !== numbers[0].length)) return [{ slices: group }];
    const isGuessed = numbers[0].length > 1;
    return numbers[0].map((_, turn) => ({ slices: numbers.map((same) => same[turn]), isGuessed }));
  });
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
  // Some anonymisers give every file the same UID. Then a copy cannot be told from another pass, and both are kept.
  const hasUids = instances.some(({ uid }) => uid !== instances[0].uid) || slices.some(({ index }) => index > 0);
  function keyOf({ instance, index, position, orientation, phase, acquisition }: Slice): string {
    const { uid, name, number, time } = instance;
    return [(hasUids && uid) || name, number, time, index, position, orientation, phase, acquisition].join();
  }
  return splitByIdentity(slices)
    .flatMap((group) => splitByGrid(assumeOrientation(group)))
    .map((group) => groupBy(group, keyOf).map(([first]) => first))
    .flatMap((group) => (group[0].position ? splitPasses(group) : splitUnplaced(group)));
}
