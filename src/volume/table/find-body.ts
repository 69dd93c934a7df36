import type { Vec3 } from '../../core/vec.js';
import type { Cells } from './cells.js';
import { above, forEachPart, growByOne, lengthOf, mark, not, shareIn, thickOf, without, type Mask } from './masks.js';
import { findPlates, MIN_WIDTH_MM, nearestAxis } from './plates.js';

export interface Found {
  body: Mask;
  plates: Mask;
}

/** Below fat, and above foam, cloth and most mattress covers. */
export const SKIN_HU = -300;
/** Denser than any flesh at the skin. */
const DENSE_HU = 150;
/** Shells, sheets and cables cannot hold a ball of this radius; a finger can. */
const BALL_MM = 4.5;
/** The longest thin part that is taken for anatomy, such as an ear. */
const THIN_PART_MM = 100;
const ROD_MM = 50;
const SMALLEST_PART_MM3 = 1000;
const SMALLEST_LUNG_MM3 = 30000;

const cellsIn = (mm3: number, { size, spacing: [x, y, z] }: Cells): number => (mm3 * size ** 3) / (x * y * z);

/** Adds what is long, dense and bare of flesh, as the shell of a head rest is, so that an ear cannot join it on. */
function addBareRods(cells: Cells, plates: Mask, matter: Mask, dense: Mask): void {
  const bare = growByOne(not(matter), cells);
  // Where such things are most of the scan, they are its subject: dry bone, for one.
  const most = matter.reduce((sum, n) => sum + n, 0) / 4;
  forEachPart(without(dense, plates), cells.dims, (part) => {
    const isLong = lengthOf(part, cells) > ROD_MM;
    if (isLong && part.cells.length < most && shareIn(bare, part.cells) > 0.8) mark(plates, part.cells);
  });
}

/** Whether a part runs through the whole scan and is far flatter than any patient. */
function isBoard(span: Vec3, cells: Cells): boolean {
  const along = nearestAxis(cells.headward, cells);
  const [a, b] = span.map((count, axis) => count * cells.spacing[axis]).filter((_, axis) => axis !== along);
  const width = Math.max(a, b);
  // A scan that is itself so flat is a slab cut from the patient.
  const isSlab = span.some(
    (count, axis) => axis !== along && count === cells.dims[axis] && count * cells.spacing[axis] < width,
  );
  return span[along] > 0.9 * cells.dims[along] && width > MIN_WIDTH_MM && Math.min(a, b) < 0.2 * width && !isSlab;
}

/** The thick parts: the largest, and any other that is flesh, as an arm, a leg or the chin is and a rail is not. */
function findThickParts(cells: Cells, solid: Mask): Mask | undefined {
  const radius = Math.max(BALL_MM * cells.size, 1.01 * Math.min(...cells.spacing));

  const flesh = without(above(cells.mean, -200), above(cells.mean, DENSE_HU));
  const fewest = cellsIn(SMALLEST_PART_MM3, cells);
  const body = new Uint8Array(solid.length);
  let largest = new Int32Array();
  forEachPart(thickOf(solid, cells, radius), cells.dims, ({ cells: part, span }) => {
    if (isBoard(span, cells)) return;
    if (part.length > largest.length) largest = part.slice();
    if (part.length >= fewest && shareIn(flesh, part) > 0.35) mark(body, part);
  });
  mark(body, largest);
  return largest.length ? body : undefined;
}

/** Adds what is thin but short and joined to the body: ears, nose and fingertips. */
function addThinParts(cells: Cells, body: Mask, candidates: Mask): void {
  const skin = growByOne(body, cells);
  const beside = growByOne(skin, cells);
  const flesh = above(cells.mean, -120);
  const added = new Uint8Array(body.length);
  forEachPart(without(candidates, skin), cells.dims, (part) => {
    const isShort = lengthOf(part, cells) < THIN_PART_MM * cells.size;
    if (isShort && shareIn(beside, part.cells) > 0 && shareIn(flesh, part.cells) > 0.3) mark(added, part.cells);
  });
  const roots = growByOne(added, cells);
  for (let i = 0; i < body.length; i++) body[i] |= added[i] | (roots[i] & skin[i] & candidates[i]);
}

/** Adds what the body surrounds in an axial slice. In three dimensions the lungs are open, through the mouth. */
function addCavities(cells: Cells, body: Mask, solid: Mask): void {
  const walls = growByOne(body, cells);
  for (let i = 0; i < body.length; i++) body[i] |= walls[i] & solid[i];
  const axial = nearestAxis(cells.headward, cells);
  forEachPart(not(body), cells.dims, ({ cells: part, open }) => open || mark(body, part), axial);
}

/** Adds lung that the field of view cuts open, as in a scan of the heart: spongy, and bordered largely by the body. */
function addCutLungs(cells: Cells, body: Mask, dense: Mask): void {
  // Outside a round field of view, every voxel is padding.
  const measured = above(cells.peak, -1000);
  const spongy = without(above(cells.mean, -950), above(cells.mean, SKIN_HU));
  const [nearBody, nearPadding] = [growByOne(body, cells), growByOne(without(not(measured), body), cells)];
  const fewest = cellsIn(SMALLEST_LUNG_MM3, cells);
  let lungs: Mask | undefined;
  forEachPart(without(measured, body), cells.dims, ({ cells: part }) => {
    if (part.length < fewest || shareIn(spongy, part) < 0.7 || shareIn(dense, part) > 0.03) return;
    if (shareIn(nearBody, part) > 0.7 * shareIn(nearPadding, part)) mark((lungs ??= new Uint8Array(body.length)), part);
  });
  // One cell further, or the cut face would be trimmed as if it were skin.
  if (lungs) growByOne(lungs, cells).forEach((n, i) => (body[i] |= n));
}

/** Which cells are the patient's, or undefined if nothing is thick enough. */
export function findBody(cells: Cells): Found | undefined {
  const dense = above(cells.peak, DENSE_HU);
  const matter = above(cells.mean, SKIN_HU);
  const plates = findPlates(cells, matter, dense);
  addBareRods(cells, plates, matter, dense);
  const solid = without(matter, plates);
  const body = findThickParts(cells, solid);
  if (!body) return undefined;
  addThinParts(cells, body, solid);
  addCavities(cells, body, solid);
  addCutLungs(cells, body, dense);
  return { body, plates };
}
