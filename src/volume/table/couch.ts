import type { Cells } from './cells.js';
import type { EndView } from './end-view.js';
import {
  above,
  both,
  without,
  cellsIn,
  countOf,
  dilate,
  either,
  emptyMask,
  has,
  setRun,
  runsOf,
  type BitMask,
} from './masks.js';
import { cellsOf, maskOf, partsOf, shareIn } from './parts.js';
import type { Materials } from './materials.js';
import { findPlates, hasWing, isWide, THROUGH, type Plate } from './plates.js';

/** The cells that are surely a table's, if any, and whether something else may be one. */
export interface Verdict {
  table?: BitMask;
  hasDoubt: boolean;
}

/** No circuit board or specimen is this wide and also cut off by both ends of the scan. */
const CLINICAL_WIDTH_MM = 250;
const SECTORS = 72;

/** What lies on the plates, as the share of each column that it fills, and the columns' places around its centre. */
interface Subject {
  shares: Float32Array;
  area: number;
  sectors: Uint8Array;
  radii: Float32Array;
}

function subjectOf(shares: Float32Array, { dims: [width], spacing }: EndView): Subject {
  let [area, x, y] = [0, 0, 0];
  for (let column = 0; column < shares.length; column++) {
    area += shares[column];
    x += shares[column] * (column % width);
    y += shares[column] * Math.floor(column / width);
  }
  const [sectors, radii] = [new Uint8Array(shares.length), new Float32Array(shares.length)];
  for (let column = 0; column < shares.length; column++) {
    const dx = ((column % width) - x / area) * spacing[0];
    const dy = (Math.floor(column / width) - y / area) * spacing[1];
    sectors[column] = Math.floor(SECTORS * (Math.atan2(dy, dx) / (2 * Math.PI) + 1)) % SECTORS;
    radii[column] = Math.sqrt(dx * dx + dy * dy);
  }
  return { shares, area, sectors, radii };
}

/**
 * Seen from the subject's centre: the share of the circle that these columns take, and the columns behind them.
 * With `Math.min` to pick, those between them count as behind.
 */
function shadowOf(
  columns: BitMask,
  { sectors, radii }: Subject,
  view: EndView,
  pick = Math.max,
): { arc: number; behind: BitMask } {
  const edge = new Float32Array(SECTORS);
  for (const column of cellsOf(runsOf(columns, view))) {
    edge[sectors[column]] = pick(edge[sectors[column]] || radii[column], radii[column]);
  }
  const behind = emptyMask(view);
  for (let column = 0; column < radii.length; column++) {
    if (radii[column] > (edge[sectors[column]] || Infinity)) setRun(behind, column, column + 1);
  }
  return { arc: edge.filter(Boolean).length / SECTORS, behind };
}

/** Whether the subject lies on one side of a plate, as on a couch or in a cradle, and not within it or around it. */
function liesOn({ columns }: Plate, subject: Subject, view: EndView): boolean {
  const { arc, behind } = shadowOf(columns, subject, view);
  const areaBehind = cellsOf(runsOf(behind, view)).reduce((sum, column) => sum + subject.shares[column], 0);
  return arc < 0.75 && areaBehind < 0.1 * subject.area;
}

/** The less the subject is like a patient, the more is asked of a plate. */
function isSurelyTable(plate: Plate, subject: Subject, cells: Cells, materials: Materials, view: EndView): boolean {
  if (materials.isPatient) return true;
  // In a short scan, everything keeps its cross-section.
  if (view.lengthMm < plate.widthMm / 6 || plate.contact > 0.3) return false;
  // A small animal's chest wall is a thin sheet too, but a cradle is as wide as the animal.
  if (materials.isFlesh) return plate.widthMm ** 2 > subject.area * view.spacing[0] * view.spacing[1];
  // It may be the object: a circuit board, a flange, a flat bone.
  const load = subject.area / countOf(plate.columns);
  if (plate.widthMm > CLINICAL_WIDTH_MM && (cells.unit === 'hu' || load > 2)) return true;
  return plate.contact < 0.005 && load > 1;
}

/** The rods that run behind the couch, or beside it if they are denser than the patient. */
function railsOf(couch: BitMask, subject: Subject, cells: Cells, { dense }: Materials, view: EndView): BitMask {
  const near = dilate(couch, view, cellsIn(cells.widthMm / 12, view));
  const denseColumns = above(view.sharesOf(dense), THROUGH);
  const { behind } = shadowOf(couch, subject, view);
  const rails = partsOf(above(subject.shares, THROUGH / 2), view).filter(
    (rod) =>
      rod.count < subject.area / 10 &&
      (shareIn(behind, rod) > 0.9 || (shareIn(denseColumns, rod) > 0.9 && shareIn(near, rod) > 0)),
  );
  return maskOf(rails, view);
}

const columnsOf = (plates: Plate[]): BitMask => plates.map(({ columns }) => columns).reduce(either);

/** Looks for a couch, board, cradle or mattress that runs along the view's direction. */
export function findCouch(cells: Cells, materials: Materials, view: EndView): Verdict {
  const matter = view.sharesOf(materials.matter);
  const plates = findPlates(cells, materials, view, matter);
  if (!plates.some((plate) => isWide(plate, cells))) {
    return { hasDoubt: materials.isFlesh && hasWing(cells, materials, view, matter) };
  }
  const nearPlates = dilate(columnsOf(plates), view);
  const offPlates = matter.map((share, column) => (has(nearPlates, column) ? 0 : share));
  const subject = subjectOf(offPlates, view);
  const supports = plates.filter((plate) => liesOn(plate, subject, view));
  // With next to nothing on it, a plate is itself what was scanned.
  const candidates = plates.filter((plate) => isWide(plate, cells) && subject.area > 0.02 * countOf(plate.columns));
  const likely = candidates.filter((plate) => supports.includes(plate));
  if (!likely.some((plate) => isSurelyTable(plate, subject, cells, materials, view))) {
    return { hasDoubt: candidates.length > 0 };
  }
  const hasDoubt = likely.length < candidates.length;
  let couch = columnsOf(supports);
  if (materials.isLarge) couch = either(couch, railsOf(couch, subject, cells, materials, view));
  if (materials.isPatient) return { table: view.extrude(couch), hasDoubt };

  const { behind } = shadowOf(couch, subject, view, Math.min);
  const foamCore = without(both(behind, above(view.sharesOf(materials.filled), THROUGH)), above(matter, 0));
  const table = view.extrude(either(couch, foamCore));
  const caught = countOf(both(table, materials.matter));
  const rest = without(materials.matter, table);
  // In thick, oblique slices a shell is a staircase, of which whole columns catch only crumbs.
  if (countOf(both(rest, dilate(table, cells, view.sideways))) > 0.25 * caught) return { hasDoubt: true };
  // An oblique table also crosses corners of the scan, where the columns are too short to judge.
  const unjudged = without(rest, view.extrude(above(matter, 0)));
  return { table, hasDoubt: hasDoubt || countOf(unjudged) > 0.1 * caught };
}
