// Small test projections on the device: which storages give the right numbers, and how fast each is.
// Drivers list extensions that draw black, and the fastest storage of one driver is the slowest of another.
import { coreCount } from '../../core/cores.js';
import type { Device } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import { fence } from '../../gl/fence.js';
import { createTarget, type Target } from '../../gl/target.js';
import type { Storage } from '../../gl/texture-3d.js';
import { cutBricks } from '../bricks.js';
import { createEncoding } from '../encoding.js';
import { raysOf } from '../rays.js';
import { projectReference } from '../reference.js';
import { voxelStatistics } from '../statistics.js';
import { trialScene, type TrialScene } from '../trial-scene.js';
import type { Method } from '../types.js';
import { storeBricks } from './brick-store.js';
import { linkRayShader } from './draw-rays.js';

/** A way to hold and read voxels. */
export interface VoxelSetup {
  storage: Storage;
  method: Extract<Method, 'gjp-hardware' | 'gjp-linear'>;
}

/** Of the image's peak. Hardware weights have 8 bits; a filter that does not work is off by far more. */
const TOLERANCE = 4e-3;
/** Half the time that the CPU backend takes for the timing scene on one core, by the benchmark's 2.8 ns a sample. */
const HALF_CORE_MS = 3;
/** Work of this length can be told from a fence's own delay, which may vary by a screen's refresh. */
const MEASURABLE_MS = 40;

/** A device that casts the timing scene in this time is faster than the CPU can be, and needs no further trial. */
export const fastEnoughMs = (): number => HALF_CORE_MS / coreCount();

/** `project` adds one more projection to the sum of those so far, and gives the target that holds it. */
async function withScene<T>(
  device: Device,
  { storage, method }: VoxelSetup,
  { volume, geometry }: TrialScene,
  work: (project: () => Target) => Promise<T>,
): Promise<T> {
  const [shader, statistics] = await Promise.all([
    linkRayShader(device, { method, adds: true }),
    voxelStatistics(volume),
  ]);
  const bricks = await cutBricks(statistics, { maxSide: device.max3dSize, maxVoxels: Infinity });
  const encoding = createEncoding(storage, statistics);
  const options = { encoding, isFiltered: method === 'gjp-hardware', isStreaming: false };
  const store = await storeBricks(device, bricks, options);
  const pair: Target[] = [];
  try {
    while (pair.length < 2) pair.push(createTarget(device, geometry.width, geometry.height, 1));
    const rays = raysOf(geometry, volume);
    return await work(() => {
      for (const brick of store.resident) {
        const [target, earlier] = pair.reverse();
        shader({ brick, rays, earlier }, target);
      }
      return pair[0];
    });
  } finally {
    for (const target of pair) target.dispose();
    store.dispose();
  }
}

/** Keeps an answer for as long as the context lives, unless finding it failed. */
function remembered<T>(find: (device: Device, setup: VoxelSetup) => Promise<T>): typeof find {
  const answers = new WeakMap<WebGL2RenderingContext, Map<string, Promise<T>>>();
  return (device, setup) => {
    const known = answers.get(device.gl) ?? new Map<string, Promise<T>>();
    const key = setup.storage + setup.method;
    if (!known.has(key)) {
      answers.set(device.gl, known.set(key, find(device, setup)));
      known.get(key)!.catch(() => known.delete(key));
    }
    return known.get(key)!;
  };
}

/** Whether the setup gives the right numbers. */
export const works = remembered(async (device, setup) => {
  const { storage, method } = setup;
  const needs = { R16: 'EXT_texture_norm16', R32F: method === 'gjp-hardware' && 'OES_texture_float_linear', R16F: '' };
  if (needs[storage] && !device.extensions.has(needs[storage])) return false;
  const scene = trialScene(8, 6, 6);
  const expected = projectReference(scene.volume, scene.geometry).data;
  const allowed = TOLERANCE * Math.max(...expected);
  try {
    const image = await withScene(device, setup, scene, (project) => project().read());
    return expected.every((value, i) => Math.abs(image[i] - value) <= allowed);
  } catch (error) {
    if (error instanceof GpuFailure && error.kind === 'driver') return false;
    throw error;
  }
});

/**
 * The milliseconds of work that the timing scene takes, less the delay of a fence. The scene is cast more and more
 * times in a row, until that is measurable or has shown the device to be fast enough: four fences in all on a GPU.
 */
export const timeOf = remembered((device, setup) =>
  device.exclusive(() =>
    withScene(device, setup, trialScene(), async (project) => {
      async function time(count: number): Promise<number> {
        const start = performance.now();
        for (let k = 0; k < count; k++) project();
        await fence(device);
        return performance.now() - start;
      }
      // A driver finishes its shader and its uploads at the first draw.
      await time(1);
      const latency = await time(0);
      const enough = Math.ceil(MEASURABLE_MS / fastEnoughMs());
      const few = Math.ceil(enough / 12);
      const first = Math.max((await time(few)) - latency, 0) / few;
      const count = Math.min(Math.ceil(MEASURABLE_MS / first), enough);
      const second = Math.max((await time(count)) - latency, 0) / count;
      // Where both were long enough to tell, the shorter is the one that other work disturbed less.
      return first * few > MEASURABLE_MS / 2 ? Math.min(first, second) : second;
    }),
  ),
);
