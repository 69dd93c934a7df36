// Small test projections on the device: which storages give the right numbers, and how fast each is.
// Drivers list extensions that draw black, and the fastest storage of one driver is the slowest of another.
import { GpuFailure, type Device } from '../../gl/device.js';
import { createTarget } from '../../gl/target.js';
import type { Storage } from '../../gl/texture-3d.js';
import { cutBricks } from '../bricks.js';
import { createEncoding } from '../encoding.js';
import { raysOf } from '../rays.js';
import { projectReference } from '../reference.js';
import { surveyVolume } from '../survey.js';
import { bestTime, trialScene, type Scene } from '../trial-scene.js';
import type { Method } from '../types.js';
import { storeBricks } from './brick-store.js';
import { drawRays } from './cast.js';

/** A way to hold and read voxels. */
export interface Setup {
  storage: Storage;
  method: Extract<Method, 'gjp-hardware' | 'gjp-linear'>;
}

/** Of the image's peak. Hardware weights have 8 bits; a filter that does not work is off by far more. */
const TOLERANCE = 4e-3;
const TIMING_MS = 40;
/** A GPU needs a larger image than a software renderer for its time to show. */
const GPU_PIXELS = 320;

async function withScene<T>(
  device: Device,
  { storage, method }: Setup,
  { volume, geometry }: Scene,
  work: (project: () => Promise<Float32Array>) => Promise<T>,
): Promise<T> {
  const survey = await surveyVolume(volume);
  const bricks = await cutBricks(survey, { maxSide: device.max3dSize, maxVoxels: Infinity });
  const encoding = createEncoding(storage, survey);
  const options = { encoding, isFiltered: method === 'gjp-hardware', isStreaming: false };
  const store = await storeBricks(device, bricks, options);
  try {
    const target = createTarget(device, geometry.width, geometry.height, 1);
    return await work(async () => {
      for await (const [brick] of store.batches()) {
        drawRays(device, { brick, rays: raysOf(geometry, volume), method }, target);
      }
      return target.read();
    }).finally(target.dispose);
  } finally {
    store.dispose();
  }
}

/** Keeps an answer for as long as the context lives, unless finding it failed. */
function remembered<T>(find: (device: Device, setup: Setup) => Promise<T>): typeof find {
  const answers = new WeakMap<WebGL2RenderingContext, Map<string, T>>();
  return (device, setup) =>
    device.exclusive(async () => {
      const known = answers.get(device.gl) ?? new Map<string, T>();
      const key = setup.storage + setup.method;
      if (!known.has(key)) answers.set(device.gl, known.set(key, await find(device, setup)));
      return known.get(key)!;
    });
}

export const works = remembered(async (device, setup) => {
  const { storage, method } = setup;
  const needs = { R16: 'EXT_texture_norm16', R32F: method === 'gjp-hardware' && 'OES_texture_float_linear', R16F: '' };
  if (needs[storage] && !device.extensions.has(needs[storage])) return false;
  const scene = trialScene(8, 6, 6);
  const expected = projectReference(scene.volume, scene.geometry).data;
  const allowed = TOLERANCE * Math.max(...expected);
  try {
    const image = await withScene(device, setup, scene, (project) => project());
    return expected.every((value, i) => Math.abs(image[i] - value) <= allowed);
  } catch (error) {
    if (error instanceof GpuFailure && error.kind === 'driver') return false;
    throw error;
  }
});

/** The milliseconds that the timing scene takes. */
export const timeOf = remembered((device, setup) => {
  const scene = device.isSoftware ? trialScene() : trialScene(GPU_PIXELS);
  return withScene(device, setup, scene, (project) => bestTime(TIMING_MS, project));
});
