import { SkiagramError } from '../core/error.js';
import { GpuFailure } from '../gl/failure.js';
import { leaseGpu } from '../gl/shared.js';
import type { Backend } from './backend.js';
import { createCpuBackend } from './cpu/cpu-backend.js';
import { leaseCastWorkers } from './cpu/pool.js';
import { cpuHasSimd, timeCpu } from './cpu/trial.js';
import { Fallback } from './fallback.js';
import type { VoxelStatistics } from './statistics.js';
import { SMALL_VOXELS } from './trial-scene.js';
import type { BackendChoice } from './types.js';

/**
 * A backend that outlives the GPU's failures: it builds the volume again, asks for less, and ends on the CPU.
 * `lifetime` aborts any building, and must be aborted before `dispose`.
 */
export async function createResilientBackend(
  statistics: VoxelStatistics,
  { wanted, originalVoxels }: { wanted: BackendChoice; originalVoxels: number },
  lifetime: AbortSignal,
): Promise<Backend> {
  const fallback = new Fallback();
  const lease = leaseGpu();
  if (wanted === 'cpu') fallback.giveUp('The caller asked for no GPU.');

  async function buildOnGpu(): Promise<Backend | undefined> {
    const device = await lease.device();
    // A software renderer has the same cores for more work, and a race against it takes over a second.
    if (wanted === 'auto' && device.isSoftware && originalVoxels > SMALL_VOXELS && (await cpuHasSimd())) {
      fallback.giveUp(`WebGL2 runs in software here (${device.name}).`);
      return undefined;
    }
    // A page without WebGL2 never fetches the shaders.
    const [{ chooseSetup }, { createWebglBackend }] = await Promise.all([
      import('./webgl/choose-setup.js'),
      import('./webgl/webgl-backend.js'),
    ]);
    const setup = await chooseSetup(device, statistics, { voxels: originalVoxels, isLowMemory: fallback.isLowMemory });
    if (wanted === 'auto' && setup.slowMs !== undefined) {
      const cpuMs = await timeCpu();
      if (cpuMs < setup.slowMs) {
        const times = `${setup.slowMs.toFixed(1)} ms for a test projection, and the CPU ${cpuMs.toFixed(1)} ms`;
        const kind = device.isSoftware ? 'runs in software' : 'is slow';
        fallback.giveUp(`WebGL2 ${kind} here (${device.name}). It took ${times}.`);
        return undefined;
      }
    }
    return createWebglBackend(device, statistics, setup, fallback, lifetime);
  }

  async function build(isFirst: boolean): Promise<Backend> {
    while (!fallback.hasGivenUp) {
      try {
        const built = await buildOnGpu();
        if (built) return built;
      } catch (error) {
        lifetime.throwIfAborted();
        const mustBeGpu = isFirst && wanted === 'webgl2';
        if (error instanceof GpuFailure) {
          if (mustBeGpu && error.kind === 'driver') {
            throw new SkiagramError('no-webgl', `${error.message} Use backend 'auto' or 'cpu'.`, { cause: error });
          }
          fallback.after(error);
        } else if (error instanceof SkiagramError && error.code === 'no-webgl' && !mustBeGpu) {
          fallback.giveUp('WebGL2 is not available here.');
        } else throw error;
      }
    }
    lease.release();
    return createCpuBackend(statistics, lifetime);
  }

  /** Building can end just after an abort, and then nobody else would free its result. */
  async function buildUnlessAborted(isFirst: boolean): Promise<Backend> {
    // The workers that a trial has started and warmed up are kept for the backend.
    const workers = leaseCastWorkers();
    const built = await build(isFirst).finally(workers.release);
    if (lifetime.aborted) built.dispose();
    lifetime.throwIfAborted();
    return built;
  }

  let backend = await buildUnlessAborted(true).catch((error: unknown) => {
    lease.release();
    throw error;
  });
  /** The backend that has failed, and the building of the next, which all casts wait for. */
  let broken: Backend | undefined;
  let rebuilding: Promise<void> | undefined;

  async function rebuild(): Promise<void> {
    backend = await buildUnlessAborted(false).finally(() => (rebuilding = undefined));
  }

  return {
    get info() {
      return { ...backend.info, reasons: [...fallback.reasons, ...backend.info.reasons] };
    },
    get gpu() {
      return backend.gpu;
    },
    async cast(job, scheduling) {
      for (;;) {
        if (backend === broken) await (rebuilding ??= rebuild());
        const used = backend;
        try {
          scheduling.signal.throwIfAborted();
          const image = await used.cast(job, scheduling);
          // Another cast's failure has taken the volume from under this one.
          if (used !== broken) return image;
        } catch (error) {
          lifetime.throwIfAborted();
          if (!(error instanceof GpuFailure)) throw error;
          if (used === broken || used !== backend) continue;
          (broken = used).dispose();
          fallback.after(error);
        }
      }
    },
    dispose() {
      backend.dispose();
      lease.release();
    },
  };
}
