// Runs in the page: the look on WebGL2 beside its twin on the CPU.
import { leaseGpu } from '../../src/gl/shared.js';
import { createRayCaster } from '../../src/projector/create-projector.js';
import { radiograph } from '../../src/radiograph/radiograph.js';
import { createRenderer } from '../../src/radiograph/renderer.js';
import { randomView, roughVolume } from '../projector/scenes.js';
import { exposureOf, imageOf, largestDifference, pictureOf, torso, uploaded } from './scenes.js';

export { createRayCaster, createRenderer, exposureOf, largestDifference, leaseGpu, pictureOf, radiograph };
export { randomView, roughVolume, torso, uploaded };

const withMetal = (x, y) => torso(x, y).map((mm) => mm + (Math.hypot(x - 40, y) < 9 ? 300 : 0));

const SCENES = {
  torso: () => exposureOf(203, 157, [400 / 203, 420 / 157], withMetal),
  slab: () => exposureOf(40, 30, 5, (x) => (x > -60 ? [100, 2] : [0, 0])),
  nothing: () => exposureOf(9, 7, 1, () => [0]),
  'no units': () => ({
    ...exposureOf(90, 80, 0.1, (x, y) => torso(45 * x, 45 * y).map((mm) => 1e5 * mm)),
    relativeSizeMm: 9,
  }),
  'missed by the scout': () => ({ ...exposureOf(90, 80, 5, torso), scout: exposureOf(56, 56, 9, () => [0]).scout }),
};

/** The greatest difference between the two: of the greys, and of the bytes on a canvas. */
export async function compare(scene, looks, size?) {
  const lease = leaseGpu();
  const exposure = SCENES[scene]();
  const { width, height, excess } = exposure.integrals;
  const onGpu = uploaded(await lease.device(), exposure);
  const tints = [{ pathMm: imageOf(width, height, excess), color: [230, 159, 0] }];
  const [renderer, twin] = [createRenderer(), createRenderer()];
  const pen = document.createElement('canvas').getContext('2d');
  const worst = { grey: 0, bytes: 0 };
  for (const look of looks) {
    const ours = await pictureOf(renderer, onGpu, look, { tints, size });
    const twins = await pictureOf(twin, exposure, look, { tints, size });
    ours.rendering.present(pen, size ?? { width, height });
    const shown = pen.getImageData(0, 0, pen.canvas.width, pen.canvas.height).data;
    worst.grey = Math.max(worst.grey, largestDifference(ours.grey, twins.grey));
    worst.bytes = Math.max(worst.bytes, largestDifference(shown, ours.rgba));
  }
  for (const dispose of [renderer.dispose, twin.dispose, lease.release]) dispose();
  return { grey: Number.isNaN(worst.grey) ? 1 : worst.grey, bytes: worst.bytes, alive: gpu.alive() };
}
