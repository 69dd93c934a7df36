import { FULL, type Cells } from './cells.js';
import type { Verdict } from './couch.js';
import type { EndView } from './end-view.js';
import { above, cellsIn, countOf, dilate, not, without, type BitMask } from './masks.js';
import { DENSITY, type Materials } from './materials.js';
import { lengthOf, maskOf, partsOf, shareIn, type Part } from './parts.js';

const MIN_HOLDER_MM = 50;
/** Longer than an ear. */
const MIN_COVER_MM = 100;
/** A mattress is no thicker. */
const COVER_REACH_MM = 40;

/** Whether a part fills the two longer sides of its box, as a sheet does and a wire or a long bone does not. */
function isSheet({ count, span }: Part, { dims, spacing, widthMm }: Cells, minShareOfWidth: number): boolean {
  const [, b, a] = [0, 1, 2].sort((p, q) => span[p] * spacing[p] - span[q] * spacing[q]);
  const isBroad = span[b] * spacing[b] > minShareOfWidth * widthMm;
  // In a scan of a few slices, a sheet can only be as broad as they are.
  const fillsSlab = span.some((n, axis) => n === dims[axis] && n * spacing[axis] < minShareOfWidth * widthMm);
  return (isBroad || fillsSlab) && count > 0.5 * span[a] * span[b];
}

/**
 * Looks for a head holder, or a couch that ends or lies askew in the scan: dense sheets that no flesh covers, and that
 * come in from outside. Only beside a body of flesh can they be told from the object.
 */
export function findHolder(cells: Cells, { matter, dense, isLarge }: Materials, nearCouch: BitMask): Verdict {
  const bare = dilate(not(matter, cells), cells);
  const most = countOf(matter) / 4;
  let sheets = partsOf(without(dense, nearCouch), cells).filter(
    (part) =>
      part.count < most &&
      lengthOf(part, cells) > MIN_HOLDER_MM &&
      isSheet(part, cells, 0.08) &&
      shareIn(bare, part) > 0.8,
  );
  if (sheets.length) {
    // A small animal's skull is within a cell of the air too, but has the brain on its other side.
    const nearFlesh = dilate(without(matter, dilate(dense, cells)), cells, [2, 2, 2]);
    sheets = sheets.filter((part) => shareIn(nearFlesh, part) < 0.6);
  }
  const comesFromOutside = sheets.some(({ isCut }) => isCut);
  if (comesFromOutside && isLarge) return { table: maskOf(sheets, cells), hasDoubt: false };
  return { hasDoubt: comesFromOutside };
}

/** The thin matter around a patient on a table that is too faint for flesh, or long and near the table: covers, sheets and clothes. */
export function findCovers(cells: Cells, { matter, bulk, dense }: Materials, table: BitMask): BitMask {
  const fleshy = above(cells.mean, DENSITY.fat * FULL);
  const nearTable = dilate(table, cells, cellsIn(COVER_REACH_MM, cells));
  const covers = partsOf(without(without(matter, bulk), table), cells).filter((part) => {
    const isScrapOfShell = part.isCut && shareIn(dense, part) > 0.5;
    const isTablesOwn = (isScrapOfShell || lengthOf(part, cells) > MIN_COVER_MM) && shareIn(nearTable, part) > 0.3;
    return isTablesOwn || shareIn(fleshy, part) < 0.3;
  });
  return maskOf(covers, cells);
}

/** Whether the thin matter that is kept holds a wide sheet that comes in from outside the scan, and so may be a table. */
export function hasLooseSheet(cells: Cells, { bulk, isFlesh }: Materials, view: EndView, kept: BitMask): boolean {
  const most = countOf(kept) / 2;
  // A dry skull is made of wide sheets too, but they curve.
  const isStraight = (part: Part): boolean =>
    part.count > 0.25 * cells.dims[view.along] * countOf(above(view.sharesOf(maskOf([part], cells)), 0));
  return partsOf(without(kept, bulk), cells).some(
    (part) => part.isCut && part.count < most && isSheet(part, cells, 0.25) && (isFlesh || isStraight(part)),
  );
}
