// Runs in the page: projections on whatever device it imitates, compared with the twin.
import { createRayCaster } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { randomView, roughVolume, VIEW_KINDS, worstError } from './scenes.js';

export { createRayCaster, createVolume, randomView, roughVolume };

/** How far a caster's image of this view is from the twin's, over the peak. */
export async function errorOf(caster, volume, view, options = {}) {
  const [image, twin] = [await caster.cast(view, options), projectReference(volume, view, options)];
  return worstError([...image.data, ...(image.excess ?? [])], [...twin.data, ...(twin.excess ?? [])]);
}

/** Rays along each axis that lie exactly on voxel planes, and so on the seams between bricks. */
function viewsOnSeams([nx, ny, nz]) {
  const center = [(nx - 1) / 2, (ny - 1) / 2, (nz - 1) / 2];
  return [
    { direction: [0, 1, 0], center, u: [1, 0, 0], v: [0, 0, 1], width: nx, height: nz },
    { direction: [-1, 0, 0], center, u: [0, 1, 0], v: [0, 0, 1], width: ny, height: nz },
    { direction: [0, 0, 1], center, u: [1, 0, 0], v: [0, 1, 0], width: nx, height: ny },
  ];
}

/** Creates a projector, casts some views and disposes it. `gain` and `spike` make the values hard to store. */
export async function trip({ dims, backend = 'webgl2', size, options, onSeams, gain, spike }: any) {
  let volume = roughVolume(1, dims, !onSeams);
  if (onSeams) volume = createVolume({ data: volume.data, dims, spacing: [1, 1, 1] });
  if (gain) volume = { ...volume, unit: 'relative', data: Float64Array.from(volume.data, (value) => value * gain) };
  if (spike) volume.data[0] = spike;
  const caster = await createRayCaster(volume, { backend });
  const views = VIEW_KINDS.slice(0, size ? 1 : 4).map((kind, k) => randomView(k, volume, kind, size));
  // The spike is in a corner that these rays miss, so it must not cost them any precision.
  const narrow = views.map((view) => ({ ...view, width: 3, height: 3 }));
  let error = 0;
  for (const view of spike ? narrow : [...views, ...(onSeams ? viewsOnSeams(dims) : [])]) {
    error = Math.max(error, await errorOf(caster, volume, view, options));
  }
  const { info } = caster;
  caster.dispose();
  return { error: Number.isNaN(error) ? 1 : error, info, alive: gpu.alive() };
}
