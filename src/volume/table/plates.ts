import { FULL, type Cells } from './cells.js';
import type { EndView } from './end-view.js';
import { above, both, cellsIn, countOf, dilate, runsOf, thickOf, without, type Mask } from './masks.js';
import { DENSITY, type Materials } from './materials.js';
import { cellsOf, lengthOf, maskOf, partsOf } from './parts.js';

/** Something wide and flat that keeps one cross-section from one end of the scan to the other. */
export interface Plate {
  columns: Mask;
  widthMm: number;
  /** The share of its surroundings that is matter: 0 in air, 0.5 with one face covered, 1 if buried. */
  contact: number;
}

/** The share of a column that a thing must fill to count as running through the scan. */
export const THROUGH = 0.9;

/** A narrower plate may be a piece of a table, but is no sign of one. */
export const isWide = ({ widthMm }: Plate, cells: Cells): boolean => widthMm > cells.widthMm / 5;

/** The wide, flat parts of a cross-section that are bare on one side at least. */
function flatParts(section: Mask, view: EndView, matter: Float32Array, minWidthMm: number): Plate[] {
  // A thin, curved shell hangs together only at the corners of its cells.
  const outline = dilate(section, view);
  return partsOf(outline, view).flatMap((part) => {
    const widthMm = lengthOf({ ...part, span: [part.span[0], part.span[1], 0] }, view);
    if (widthMm < minWidthMm) return [];
    const near = maskOf([part], view);
    const columns = both(near, section);
    const thicknessMm = (countOf(columns) * view.spacing[0] * view.spacing[1]) / widthMm;
    const ring = cellsOf(runsOf(without(dilate(near, view), outline), view));
    const contact = ring.reduce((sum, column) => sum + matter[column], 0) / ring.length;
    return widthMm > 4 * thicknessMm && contact < 0.55 ? [{ columns, widthMm, contact }] : [];
  });
}

/** `matter` is the share of each column that is matter. */
export function findPlates(cells: Cells, materials: Materials, view: EndView, matter: Float32Array): Plate[] {
  const minWidthMm = cells.widthMm / 12;
  const platesIn = (section: Mask): Plate[] => flatParts(section, view, matter, minWidthMm);
  // A table sags, so it may stray by a cell.
  const sectionOf = (mask: Mask): Mask =>
    both(above(view.sharesOf(dilate(mask, cells, view.sideways)), THROUGH), above(view.sharesOf(mask), 0.3));

  const dense = sectionOf(materials.dense);
  // Bone just under the skin has air near one face too, but all of it lies within the body.
  const bulk = above(view.sharesOf(materials.bulk), 0.5);
  const standsFree = ({ columns, contact }: Plate): boolean =>
    contact < 0.3 || countOf(without(columns, bulk)) > 0.3 * countOf(columns);
  const plates = [
    // Its density parts a shell from the skin that lies on it. A thick, dense thing on it is a test object.
    ...platesIn(without(dense, thickOf(dense, view, cellsIn(cells.widthMm / 16, view)))).filter(standsFree),
    ...platesIn(sectionOf(without(materials.overCloth, materials.bulk))),
    // A solid board has to lie apart from the body, or the two are one part here.
    ...platesIn(above(matter, THROUGH)).filter(({ contact }) => contact < 0.1),
  ];
  if (plates.some((plate) => isWide(plate, cells)) || !materials.isFlesh) return plates;

  // Lung that the field of view cuts open is denser than foam, has vessels, and borders on the body.
  const foam = without(without(materials.filled, above(cells.mean, DENSITY.foam * FULL)), materials.overCloth);
  const mattresses = flatParts(above(view.sharesOf(foam), THROUGH), view, matter, cells.widthMm / 2.5);
  return mattresses.filter(({ contact }) => contact < 0.3);
}
