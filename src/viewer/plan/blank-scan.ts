import type { Vec3 } from '../../core/vec.js';
import type { Plan } from '../../radiotherapy/plan.js';
import { createVolume } from '../../volume/create-volume.js';
import type { Volume } from '../../volume/volume.js';

const [SIDE_MM, VOXELS] = [500, 10];

/** An empty cube about the first isocentre, which gives the views of a plan without its CT a place. */
export function blankScan({ beams, label }: Plan): Volume {
  const step = SIDE_MM / VOXELS;
  const origin = beams[0].controlPoints[0].isocenter.map((mm) => mm - (SIDE_MM - step) / 2) as Vec3;
  const volume = createVolume({
    data: new Uint8Array(VOXELS ** 3),
    dims: [VOXELS, VOXELS, VOXELS],
    spacing: [step, step, step],
    origin,
    unit: 'relative',
  });
  return { ...volume, description: label };
}
