import { FULL, type Cells } from './cells.js';
import type { EndView } from './end-view.js';
import { above, both, cellsIn, countOf, dilate, borderOf, runsOf, thickOf, without, type BitMask } from './masks.js';
import { DENSITY, type Materials } from './materials.js';
import { cellsOf, maskOf, partsOf } from './parts.js';

/** Something flat that keeps one cross-section from one end of the scan to the other. */
export interface Plate {
  columns: BitMask;
  widthMm: number;
  /** The shorter side of its box. */
  depthMm: number;
  /** The share of its surroundings that is matter: 0 in air, 0.5 with one face covered, 1 if buried. */
  contact: number;
  /** Whether it goes on past its edge in part of the scan, as a flat bone does. */
  tapers: boolean;
}

/** The share of a column that a thing must fill to count as running through the scan. */
export const THROUGH = 0.9;

/** A narrower plate may be a piece of a table, but is no sign of one. */
export const isWide = ({ widthMm }: Plate, cells: Cells): boolean => widthMm > cells.widthMm / 5;

/**
 * The flat parts of a cross-section that are bare on one side at least. `own` is the share of each column that is of
 * the section's material, and `matter` the share that counts as contact.
 */
function flatParts(
  section: BitMask,
  own: Float32Array,
  matter: Float32Array,
  cells: Cells,
  view: EndView,
  minAspect = 4,
): Plate[] {
  // A thin, curved shell hangs together only at the corners of its cells.
  const outline = dilate(section, view);
  return partsOf(outline, view).flatMap((part) => {
    const sidesMm = [0, 1].map((side) => part.span[side] * view.spacing[side]);
    const [widthMm, depthMm] = [Math.max(...sidesMm), Math.min(...sidesMm)];
    if (widthMm < cells.widthMm / 12) return [];
    const near = maskOf([part], view);
    const columns = both(near, section);
    const thicknessMm = (countOf(columns) * view.spacing[0] * view.spacing[1]) / widthMm;
    const ring = cellsOf(runsOf(without(dilate(near, view), outline), view));
    const contact = ring.reduce((sum, column) => sum + matter[column], 0) / ring.length;
    if (!(widthMm > minAspect * thicknessMm && contact < 0.55)) return [];

    const isAlongX = widthMm === sidesMm[0];
    const placeOf = (column: number): number => (isAlongX ? column % view.dims[0] : Math.floor(column / view.dims[0]));
    const places = new Set(cellsOf(part.runs).map(placeOf));
    const tapers = ring.some((column) => !places.has(placeOf(column)) && own[column] > 0.4);
    return [{ columns, widthMm, depthMm, contact, tapers }];
  });
}

const isSamePlate = (known: Plate, plate: Plate): boolean =>
  known.widthMm > 0.9 * plate.widthMm && countOf(both(known.columns, plate.columns)) > 0.5 * countOf(known.columns);

/** A section without what is too thick for a table. */
const thinOf = (section: BitMask, cells: Cells, view: EndView): BitMask =>
  without(section, thickOf(section, view, cellsIn(cells.widthMm / 16, view)));

/** `matter` is the share of each column that is matter. */
export function findPlates(cells: Cells, materials: Materials, view: EndView, matter: Float32Array): Plate[] {
  const { overCloth, bulk, isFlesh, isPatient } = materials;
  // A flat object may fill nearly the whole length of its scan, but only a table is there at the ends.
  const through = isFlesh ? THROUGH : 0.99;
  const atAnEnd = isFlesh ? undefined : above(view.sharesOf(both(overCloth, borderOf(cells))), 0);
  function platesOf(mask: BitMask, { maySag = true, narrow = (section: BitMask): BitMask => section } = {}): Plate[] {
    const own = view.sharesOf(mask);
    const widened = maySag ? view.sharesOf(dilate(mask, cells, view.sideways)) : own;
    const section = both(above(widened, through), above(own, 0.3));
    return flatParts(narrow(atAnEnd ? both(section, atAnEnd) : section), own, matter, cells, view);
  }

  // Bone just under the skin has air near one face too, but all of it lies within the body.
  const inBody = above(view.sharesOf(bulk), 0.5);
  const standsFree = ({ columns, contact }: Plate): boolean =>
    contact < 0.3 || countOf(without(columns, inBody)) > 0.3 * countOf(columns);
  let plates = [
    // Its density parts a shell from the skin that lies on it. A thick, dense thing on it is a test object.
    ...platesOf(materials.dense, { narrow: (section) => thinOf(section, cells, view) }).filter(standsFree),
    // A solid board has to lie apart from flesh, or the two are one part here.
    ...platesOf(materials.matter, { maySag: false }).filter(
      ({ contact, depthMm, widthMm }) => contact < (isFlesh ? 0.1 : 0.3) && depthMm < widthMm / 3,
    ),
    ...platesOf(without(overCloth, bulk)),
  ];
  if (!isPatient) {
    plates = plates.filter((plate) => isWide(plate, cells) && !plate.tapers);
    // What a later search adds to a plate that is known already may be a thin part of the subject.
    plates = plates.filter((plate, n, all) => !all.slice(0, n).some((known) => isSamePlate(known, plate)));
  }
  if (plates.some((plate) => isWide(plate, cells)) || !isFlesh) return plates;

  // Lung that the field of view cuts open is denser than foam, has vessels, and borders on the body.
  const foam = without(without(materials.filled, above(cells.mean, DENSITY.foam * FULL)), overCloth);
  const mattresses = platesOf(foam, { maySag: false });
  return mattresses.filter(({ widthMm, contact }) => widthMm > cells.widthMm / 2.5 && contact < 0.3);
}

/** Whether a flat wing sticks out into the air all along the scan, as that of a board does that is one with the body. */
export function hasWing(cells: Cells, { filled }: Materials, view: EndView, matter: Float32Array): boolean {
  const [full, filledShares] = [above(matter, THROUGH), view.sharesOf(filled)];
  // The chest wall is thin too, but has lung beside it.
  const lungs = thickOf(without(above(filledShares, 0.2), full), view, [1, 1, 0]);
  const section = without(thinOf(full, cells, view), dilate(lungs, view, cellsIn(cells.widthMm / 16, view)));
  const wings = flatParts(section, matter, filledShares, cells, view, 2.5);
  return wings.some((wing) => wing.widthMm > cells.widthMm / 8 && wing.contact < 0.25);
}
