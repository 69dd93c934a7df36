// The anatomy is in LPS millimetres: x to the patient's left, y to the back, z to the head. The origin is in the
// middle of the chest, level with the seventh thoracic vertebra.
import { affineOf } from '../../core/vec.js';
import type { LabelNames } from '../../volume/labels/name-table.js';
import type { Volume } from '../../volume/volume.js';
import { drawAbdomen } from './abdomen.js';
import { drawBody } from './body.js';
import { createRaster, DIMS, ORIGIN, VOXEL_MM } from './raster.js';
import { drawLungs } from './lungs.js';
import { drawAirways, drawMediastinum } from './mediastinum.js';
import { drawRibs } from './ribs.js';
import { drawShoulders } from './shoulders.js';
import { drawSpine } from './spine.js';

export interface Chest {
  volume: Volume;
  labels: Volume;
  names: LabelNames;
}

export function buildChest(): Chest {
  const raster = createRaster();
  // Each covers what came before it.
  const layers = [drawBody, drawLungs, drawAbdomen, drawMediastinum, drawAirways, drawRibs, drawSpine, drawShoulders];
  for (const draw of layers) draw(raster);

  const grid = { dims: DIMS, indexToWorld: affineOf([VOXEL_MM, 0, 0], [0, VOXEL_MM, 0], [0, 0, VOXEL_MM], ORIGIN) };
  return {
    volume: { ...grid, data: raster.hu, unit: 'hu', warnings: [], description: 'Synthetic chest (not a patient)' },
    labels: { ...grid, data: raster.labels, unit: 'relative', warnings: [], description: 'Synthetic chest labels' },
    names: Object.fromEntries(raster.names.map((name, index) => [index + 1, name])),
  };
}
