import type { Vec3 } from '../../core/vec.js';
import { emptyValue } from '../volume.js';
import { FULL, type Cells } from './cells.js';
import { CLEAR, KEEP, type Clearing } from './clear.js';
import type { EndView } from './end-view.js';
import {
  above,
  both,
  cellsIn,
  countOf,
  dilate,
  either,
  erode,
  not,
  runsOf,
  sidewaysOf,
  thickOf,
  without,
  type BitMask,
} from './masks.js';
import { DENSITY, type Materials } from './materials.js';
import { maskOf, partsOf, shareIn } from './parts.js';
import { THROUGH } from './plates.js';

/** Cells, and what stays in them: all, nothing, or the voxels in a range of values above empty. */
type Layer = [cells: BitMask, stays: typeof KEEP | typeof CLEAR | [low: number, high?: number]];

/** Later layers cover earlier ones. Where none lies, what is above `outside` stays. */
function paint(cells: Cells, outside: number, layers: Layer[]): Clearing {
  const empty = emptyValue(cells.unit);
  const ranges = [0, 0, 0, 0];
  const addZone = (low: number, high = Infinity): number => ranges.push(empty + low, empty + high) / 2 - 1;
  const zones = new Uint8Array(cells.mean.length).fill(addZone(outside));
  for (const [mask, stays] of layers) {
    const zone = Array.isArray(stays) ? addZone(...stays) : stays;
    const runs = runsOf(mask, cells);
    for (let run = 0; run < runs.length; run += 2) zones.fill(zone, runs[run], runs[run + 1]);
  }
  return { block: cells.block, dims: cells.dims, zones, ranges: Float64Array.from(ranges) };
}

/** What a mask surrounds in an axial slice. In three dimensions the lungs are open, through the mouth. */
function cavitiesOf(mask: BitMask, cells: Cells, along = cells.along): BitMask {
  const cavities = partsOf(not(mask, cells), cells, along).filter(({ isCut }) => !isCut);
  return maskOf(cavities, cells);
}

/** Thick, light things that touch no table: lung that the field of view cuts open. */
function cutLungsOf(body: BitMask, nearTable: BitMask, cells: Cells, { filled, bulk, thickReach }: Materials): BitMask {
  const thick = thickOf(without(filled, either(body, bulk)), cells, thickReach);
  // A folded blanket is light too, but not this deep.
  const deep = erode(thick, cells, thickReach.map((n) => Math.max(1, 3 * n)) as Vec3);
  const besideTable = dilate(nearTable, cells, thickReach);
  const lungs = partsOf(thick, cells).filter((part) => shareIn(deep, part) > 0 && shareIn(besideTable, part) === 0);
  return dilate(maskOf(lungs, cells), cells);
}

/** Empties only the air around what was scanned, which lets the projector skip it. */
export function clearAir(cells: Cells, { filled }: Materials): Clearing {
  return paint(cells, DENSITY.bedding * cells.fullValue, [
    [dilate(filled, cells), [DENSITY.air * cells.fullValue]],
    [either(filled, cavitiesOf(filled, cells)), KEEP],
  ]);
}

/**
 * Empties the table, and the foam, cloth and air around a patient. What is denser than flesh stays wherever there is no
 * table, so a wire that slipped between the cells' samples is not lost.
 */
export function clearAroundPatient(cells: Cells, materials: Materials, table: BitMask): Clearing {
  const { fullValue, typicalValue } = cells;
  const { filled, overCloth, bulk } = materials;
  // Cells that the skin or a cover only crosses are judged voxel by voxel, as part of the skin.
  const matter = without(materials.matter, without(bulk, above(cells.mean, DENSITY.solid * FULL)));
  const nearTable = dilate(table, cells);
  const solid = without(both(dilate(without(matter, nearTable), cells), matter), table);
  const cavities = cavitiesOf(solid, cells);
  const light = either(cavities, cutLungsOf(either(solid, cavities), nearTable, cells, materials));
  const body = either(solid, light);
  const skin = dilate(body, cells);
  const nearBedding = dilate(without(filled, skin), cells, [2, 2, 2]);
  // A cover that hugs the back shows as more than cloth, further out than the skin's own blur.
  const nearCover = dilate(without(overCloth, skin), cells, [2, 2, 2]);
  const densestFlesh = DENSITY.flesh * typicalValue;
  return paint(cells, densestFlesh, [
    [nearTable, CLEAR],
    [skin, [DENSITY.air * fullValue]],
    [both(skin, nearBedding), [DENSITY.cloth * fullValue]],
    [both(skin, either(nearTable, nearCover)), [DENSITY.solid * fullValue]],
    [both(skin, table), [DENSITY.solid * fullValue, densestFlesh]],
    [either(light, erode(body, cells, sidewaysOf(cells.along))), KEEP],
  ]);
}

/** The cells that are denser than their column is all along, and so hold more than the table. */
function raisedOf(cells: Cells, view: EndView): BitMask {
  const levels = [1, 2, 3, 4, 5, 6, 7, 8].map((step) => above(cells.mean, 0.3 * step * FULL));
  return levels.map((level) => without(level, view.extrude(above(view.sharesOf(level), THROUGH)))).reduce(either);
}

/**
 * Empties the table, its foam and the air. Anything else, however thin or light, may be what was scanned. Where much of
 * that lies against the table, it may as well be bedding: then there is doubt.
 */
export function clearAroundObject(
  cells: Cells,
  { filled, matter, bulk, isFlesh }: Materials,
  view: EndView,
  table: BitMask,
): { clearing: Clearing; hasDoubt: boolean } {
  const { fullValue, typicalValue, widthMm } = cells;
  const solid = without(matter, table);
  const cavities = without(cavitiesOf(solid, cells, view.along), table);
  const mattressZone = dilate(
    table,
    cells,
    cellsIn(widthMm / 10, cells).map((n, axis) => n * view.sideways[axis]) as Vec3,
  );
  const runsThrough = view.extrude(above(view.sharesOf(filled), THROUGH));
  // The blur of a shell lies within a cell of it.
  const light = either(not(above(cells.mean, DENSITY.foam * FULL), cells), dilate(table, cells, view.sideways));
  const foam = without(both(both(mattressZone, runsThrough), light), either(matter, cavities));
  const removed = either(table, foam);
  const body = either(without(filled, removed), cavities);
  const contact = both(dilate(solid, cells), table);
  const clearing = paint(cells, DENSITY.bedding * fullValue, [
    [dilate(body, cells), [DENSITY.air * fullValue]],
    [foam, [DENSITY.solid * fullValue]],
    [table, CLEAR],
    isFlesh
      ? [contact, [DENSITY.solid * fullValue, DENSITY.flesh * typicalValue]]
      : [both(contact, raisedOf(cells, view)), [DENSITY.bedding * fullValue]],
    [body, KEEP],
  ]);
  const loose = without(both(body, mattressZone), either(bulk, cavities));
  return { clearing, hasDoubt: countOf(loose) > 0.2 * countOf(removed) };
}
