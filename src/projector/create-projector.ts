import { abortable, linkedTo, type LinkedAbort } from '../core/abort.js';
import { refuseOption, SkiagramError } from '../core/error.js';
import { createTurns } from '../core/turns.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import { createVolume } from '../volume/create-volume.js';
import type { Volume } from '../volume/volume.js';
import type { Job } from './backend.js';
import { oversampled, raysOf } from './rays.js';
import { createResilientBackend } from './resilient-backend.js';
import { levelsPerDensity, surveyVolume } from './survey.js';
import {
  METHODS,
  type CastOptions,
  type Integrals,
  type Projector,
  type ProjectorOptions,
  type RayCaster,
} from './types.js';

const BACKENDS = ['auto', 'webgl2', 'cpu'];
const MAX_OVERSAMPLING = 16;

function refuse(name: string, value: unknown, allowed: string): never {
  return refuseOption(`${name} is ${String(value)}, but must be ${allowed}.`);
}

function jobOf(volume: Volume, unchecked: Geometry, { method, oversampling = 1, knee }: CastOptions): Job {
  const geometry = checkGeometry(unchecked);
  if (method !== undefined && !METHODS.includes(method)) refuse('method', method, `one of ${METHODS.join(', ')}`);
  if (!Number.isInteger(oversampling) || oversampling < 1 || oversampling > MAX_OVERSAMPLING) {
    refuse('oversampling', oversampling, `a whole number from 1 to ${MAX_OVERSAMPLING}`);
  }
  const rays = oversampled(raysOf(geometry, volume), oversampling);
  return { rays, width: geometry.width, height: geometry.height, method, knee };
}

export async function createRayCaster(unchecked: Volume, options: ProjectorOptions = {}): Promise<RayCaster> {
  const { backend: wanted = 'auto', signal } = options;
  if (!BACKENDS.includes(wanted)) refuse('backend', wanted, `one of ${BACKENDS.join(', ')}`);
  if (!unchecked?.data) refuse('volume', unchecked, 'what loadVolume or createVolume gave');
  const volume = createVolume(unchecked);

  const lifetime = linkedTo(signal);
  const building = surveyVolume(volume, lifetime.signal).then(async (survey) => ({
    peak: survey.peak / levelsPerDensity(volume.unit),
    backend: await createResilientBackend(survey, wanted, lifetime.signal),
  }));
  const { peak, backend } = await building.finally(lifetime.unlink);
  const inTurn = createTurns();
  // Not listeners on the lifetime: Node warns of a leak at the eleventh.
  const pending = new Set<LinkedAbort>();

  async function cast(geometry: Geometry, castOptions: CastOptions = {}): Promise<Integrals> {
    lifetime.signal.throwIfAborted();
    const job = jobOf(volume, geometry, castOptions);
    const call = linkedTo(castOptions.signal);
    pending.add(call);
    const result = inTurn(() => backend.cast(job, call.signal, castOptions.onProgress)).finally(() => {
      call.unlink();
      pending.delete(call);
    });
    return abortable(result, call.signal);
  }

  return {
    dims: volume.dims,
    indexToWorld: volume.indexToWorld,
    unit: volume.unit,
    peak,
    get info() {
      return backend.info;
    },
    cast,
    project: (geometry, projectOptions) =>
      cast(geometry, { ...projectOptions, knee: undefined, onProgress: undefined }),
    dispose() {
      lifetime.abort(new SkiagramError('disposed', 'This projector was disposed. Create a new one.'));
      for (const call of pending) call.abort(lifetime.signal.reason);
      backend.dispose();
    },
  };
}

/**
 * Takes a volume to the GPU, or to workers, to project it. The volume's `data` is read again after a lost context,
 * so it must stay as it is until `dispose`.
 */
export function createProjector(volume: Volume, options?: ProjectorOptions): Promise<Projector> {
  return createRayCaster(volume, options);
}
