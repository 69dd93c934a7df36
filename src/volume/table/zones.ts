import type { Vec3 } from '../../core/vec.js';
import { emptyValue } from '../volume.js';
import { FULL, type Cells } from './cells.js';
import { CLEAR, KEEP, type Clearing } from './clear.js';
import type { EndView } from './end-view.js';
import { above, both, dilate, either, erode, not, runsOf, thickOf, without, type Mask } from './masks.js';
import { DENSITY, type Materials } from './materials.js';
import { maskOf, partsOf, shareIn } from './parts.js';
import { THROUGH } from './plates.js';

/** Cells, and what stays in them: all, nothing, or the voxels in a range of values above empty. */
type Layer = [cells: Mask, stays: typeof KEEP | typeof CLEAR | [low: number, high?: number]];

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
function cavitiesOf(mask: Mask, cells: Cells): Mask {
  const cavities = partsOf(not(mask, cells), cells, cells.along).filter(({ isCut }) => !isCut);
  return maskOf(cavities, cells);
}

/** Thick, light things that are no bedding: lung that the field of view cuts open, or a spongy specimen. */
function findSpongy(cells: Cells, materials: Materials, view: EndView, body: Mask, nearTable: Mask): Mask {
  const { filled, thickReach, isPatient } = materials;
  const thick = thickOf(without(filled, either(body, materials.bulk)), cells, thickReach);
  const overFoam = both(thick, above(cells.mean, DENSITY.foam * FULL));
  // A folded blanket is light too, but not this deep.
  const deep = erode(thick, cells, thickReach.map((n) => Math.max(1, 3 * n)) as Vec3);
  const besideTable = dilate(nearTable, cells, thickReach);
  const apart = partsOf(thick, cells).filter((part) => shareIn(deep, part) > 0 && shareIn(besideTable, part) === 0);
  let spongy = maskOf(apart, cells);
  if (!isPatient) {
    const runsThrough = view.extrude(above(view.sharesOf(filled), THROUGH));
    spongy = either(spongy, thickOf(without(overFoam, either(runsThrough, nearTable)), cells, thickReach));
  }
  return dilate(spongy, cells);
}

/** Empties only the air around what was scanned, which lets the projector skip it. */
export function clearAir(cells: Cells, { filled }: Materials): Clearing {
  return paint(cells, DENSITY.bedding * cells.fullValue, [
    [dilate(filled, cells), [DENSITY.air * cells.fullValue]],
    [either(filled, cavitiesOf(filled, cells)), KEEP],
  ]);
}

/**
 * Empties the table, and the foam, cloth and air around the body. Solid voxels stay wherever there is no table, so a
 * thing that slipped between the cells' samples is not lost.
 */
export function clearTable(cells: Cells, materials: Materials, view: EndView, table: Mask): Clearing {
  const { fullValue, typicalValue } = cells;
  const { matter, filled, isFlesh, isPatient } = materials;
  const nearTable = dilate(table, cells);
  const solid = without(both(dilate(without(matter, nearTable), cells), matter), table);
  const cavities = cavitiesOf(solid, cells);
  const light = either(cavities, findSpongy(cells, materials, view, either(solid, cavities), nearTable));
  const body = either(solid, light);
  const skin = dilate(body, cells);
  const nearBedding = dilate(without(filled, skin), cells, [2, 2, 2]);
  const densestFlesh = DENSITY.flesh * typicalValue;
  return paint(cells, isPatient ? densestFlesh : DENSITY.solid * fullValue, [
    [nearTable, CLEAR],
    [skin, [DENSITY.air * fullValue]],
    [both(skin, nearBedding), [(isPatient ? DENSITY.cloth : DENSITY.bedding) * fullValue]],
    [both(skin, nearTable), [(isPatient ? DENSITY.solid : DENSITY.bedding) * fullValue]],
    [both(skin, table), [DENSITY.solid * typicalValue, isFlesh ? densestFlesh : Infinity]],
    [either(light, erode(body, cells, view.sideways)), KEEP],
  ]);
}
