import type { Vec3 } from '../../core/vec.js';
import { FULL, type Cells } from './cells.js';
import type { Clearing, TableSearch } from './clear.js';
import { findCouch } from './couch.js';
import { viewAlong } from './end-view.js';
import { findCovers, findHolder, hasLooseSheet } from './sheets.js';
import { dilate, either, emptyMask, without, type BitMask } from './masks.js';
import { classifyCells, DENSITY } from './materials.js';
import { clearAir, clearAroundObject, clearAroundPatient } from './zones.js';

const NO_BODY = { code: 'no-body', message: 'No body was found in the scan, so nothing was removed.' };
const UNCERTAIN_TABLE = {
  code: 'uncertain-table',
  message:
    'Something in the scan may be a table, or may belong to what was scanned, so it was kept. Crop to remove it.',
};

/** A table runs along the world's z, or, where a header turned the scan, along an axis of the grid. */
function directionsOf({ headward }: Cells): Vec3[] {
  const axes: Vec3[] = [
    [0, 0, 1],
    [0, 1, 0],
    [1, 0, 0],
  ];
  const isHeadward = (axis: Vec3): boolean => Math.abs(headward[axis.indexOf(1)]) > 0.9999 * Math.hypot(...headward);
  return [headward, ...axes.filter((axis) => !isHeadward(axis))];
}

function hasBody({ peak, unit, fullValue }: Cells): boolean {
  const least = unit === 'hu' ? (DENSITY.cloth * FULL * 1000) / fullValue : 0;
  return peak.some((level) => level > Math.min(least, 254));
}

/** Decides what is table. What is not recognised as one stays. */
export function searchCells(cells: Cells): TableSearch {
  if (!hasBody(cells)) return { hasTable: false, warnings: [NO_BODY] };
  const materials = classifyCells(cells);
  const [headward, ...others] = directionsOf(cells);
  let view = viewAlong(headward, cells);
  let couch = findCouch(cells, materials, view);
  for (const direction of others) {
    if (couch.table) break;
    const otherView = viewAlong(direction, cells);
    const other = findCouch(cells, materials, otherView);
    if (other.table) [view, couch] = [otherView, other];
  }
  const none = emptyMask(cells);
  const holder = findHolder(cells, materials, couch.table ? dilate(couch.table, cells) : none);
  const table = couch.table && holder.table ? either(couch.table, holder.table) : (couch.table ?? holder.table);

  const hasDoubt = couch.hasDoubt || holder.hasDoubt;
  const result = (clearing: Clearing | undefined, matter: BitMask, isUnsure = hasDoubt): TableSearch => {
    const kept = table ? without(matter, dilate(table, cells)) : matter;
    const warnings = isUnsure || hasLooseSheet(cells, materials, view, kept) ? [UNCERTAIN_TABLE] : [];
    return { clearing, hasTable: !!table, warnings };
  };

  // Among relative values, nothing tells air from a light material.
  if (!table) return result(cells.unit === 'hu' ? clearAir(cells, materials) : undefined, materials.matter);
  if (materials.isPatient) {
    const matter = without(materials.matter, findCovers(cells, materials, table));
    return result(clearAroundPatient(cells, { ...materials, matter }, table), matter);
  }
  const around = clearAroundObject(cells, materials, view, table);
  return result(around.clearing, materials.matter, hasDoubt || around.hasDoubt);
}
