import { abortable, linkedTo, type LinkedAbort } from '../core/abort.js';
import { refuseOption, SkiagramError } from '../core/error.js';
import { channelOf } from '../core/image.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Grid } from '../geometry/views.js';
import { createVolume } from '../volume/create-volume.js';
import type { Clearing } from '../volume/table/clear.js';
import type { Volume } from '../volume/volume.js';
import type { Job } from './backend.js';
import { readPixels, type RayImage } from './ray-image.js';
import { oversampled, raysOf } from './rays.js';
import { createResilientBackend } from './resilient-backend.js';
import type { Scene } from './scene/body.js';
import { levelsPerDensity, voxelStatistics } from './statistics.js';
import {
  BACKENDS,
  METHODS,
  type CastOptions,
  type Integrals,
  type Projector,
  type ProjectorOptions,
  type RayCaster,
} from './types.js';

const MAX_OVERSAMPLING = 16;

function refuse(name: string, value: unknown, allowed: string): never {
  return refuseOption(`${name} is ${String(value)}, but must be ${allowed}.`);
}

/** Checks a call, and takes its rays into the grid's index space. */
export function jobOf(grid: Grid, unchecked: Geometry, { method, oversampling = 1, knee }: CastOptions): Job {
  const geometry = checkGeometry(unchecked);
  if (method !== undefined && !METHODS.includes(method)) refuse('method', method, `one of ${METHODS.join(', ')}`);
  if (!Number.isInteger(oversampling) || oversampling < 1 || oversampling > MAX_OVERSAMPLING) {
    refuse('oversampling', oversampling, `a whole number from 1 to ${MAX_OVERSAMPLING}`);
  }
  const rays = oversampled(raysOf(geometry, grid), oversampling);
  return { rays, width: geometry.width, height: geometry.height, channels: knee === undefined ? 1 : 2, method, knee };
}

/** The rays for a projector of one volume, under a call's `poses`. */
export async function intoLoneBody(geometry: Geometry, poses: unknown): Promise<Geometry> {
  // Copied first, since the caller may change them while the module loads.
  const [view, copy] = [
    checkGeometry(geometry),
    Array.isArray(poses) ? poses.map((pose) => pose?.slice?.() ?? pose) : poses,
  ];
  const { checkPoses, IDENTITY_POSE, intoBody } = await import('../geometry/pose.js');
  return intoBody(view, checkPoses(copy, [IDENTITY_POSE])[0]);
}

export interface RayCasterOptions extends ProjectorOptions {
  /** For a coarse copy: the number of voxels in the scan that it stands in for, whose backend it should get. */
  originalVoxels?: number;
  /** From `findTable`: what it names counts as empty. */
  clearing?: Clearing;
}

export async function createRayCaster(unchecked: Volume, options: RayCasterOptions = {}): Promise<RayCaster> {
  const { backend: wanted = 'auto', signal } = options;
  if (!BACKENDS.includes(wanted)) refuse('backend', wanted, `one of ${BACKENDS.join(', ')}`);
  if (!unchecked?.data) refuse('volume', unchecked, 'what loadVolume or createVolume gave');
  const volume = createVolume(unchecked);
  const { originalVoxels = volume.data.length } = options;

  const lifetime = linkedTo(signal);
  const building = voxelStatistics(volume, { clearing: options.clearing, signal: lifetime.signal }).then(
    async (statistics) => ({
      peak: statistics.peak / levelsPerDensity(volume.unit),
      backend: await createResilientBackend(statistics, { wanted, originalVoxels }, lifetime.signal),
    }),
  );
  const { peak, backend } = await building.finally(lifetime.unlink);
  // Not listeners on the lifetime: Node warns of a leak at the eleventh.
  const pending = new Set<LinkedAbort>();

  async function castImage(geometry: Geometry, castOptions: CastOptions = {}): Promise<RayImage> {
    lifetime.signal.throwIfAborted();
    const job = jobOf(volume, geometry, castOptions);
    const call = linkedTo(castOptions.signal);
    pending.add(call);
    const result = backend.cast(job, { ...castOptions, signal: call.signal }).finally(() => {
      call.unlink();
      pending.delete(call);
    });
    return abortable(result, call.signal);
  }

  async function cast(geometry: Geometry, castOptions?: CastOptions): Promise<Integrals> {
    const image = await castImage(geometry, castOptions);
    const { width, height } = image;
    const pixels = { ...image, data: await readPixels(image) };
    if (image.channels === 1) return { width, height, data: pixels.data };
    return { width, height, data: channelOf(pixels, 0), excess: channelOf(pixels, 1) };
  }

  return {
    shape: volume,
    dims: volume.dims,
    indexToWorld: volume.indexToWorld,
    unit: volume.unit,
    baseDensity: unchecked.baseDensity,
    peak,
    lifetime: lifetime.signal,
    get info() {
      return backend.info;
    },
    get gpu() {
      return backend.gpu;
    },
    cast,
    castImage,
    project: async (geometry, projectOptions) => {
      const { method, oversampling, signal, poses } = projectOptions ?? {};
      return cast(poses === undefined ? geometry : await intoLoneBody(geometry, poses), {
        method,
        oversampling,
        signal,
      });
    },
    dispose() {
      lifetime.abort(new SkiagramError('disposed', 'This projector was disposed. Create a new one.'));
      for (const call of pending) call.abort(lifetime.signal.reason);
      backend.dispose();
    },
  };
}

/**
 * Takes a volume, or the bodies of a scene, to the GPU or to workers, to project them. Voxels and triangles are read
 * again after a lost context, so they must stay as they are until `dispose`.
 */
export async function createProjector(subject: Volume | Scene, options?: ProjectorOptions): Promise<Projector> {
  const copy = { backend: options?.backend, signal: options?.signal };
  const { bodies } = (subject ?? {}) as Partial<Scene>;
  if (bodies === undefined) return createRayCaster(subject as Volume, copy);
  // Copied first, since the caller may change the list while the module loads.
  const list = Array.isArray(bodies) ? [...bodies] : bodies;
  return (await import('./scene/scene-caster.js')).createSceneCaster(list, copy);
}
