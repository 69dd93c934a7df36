import { SkiagramError } from '../core/error.js';
import { GpuFailure } from '../gl/device.js';
import { leaseGpu } from '../gl/shared.js';
import type { Backend } from './backend.js';
import { createCpuBackend } from './cpu/cpu-backend.js';
import { leasePool } from './cpu/pool.js';
import { timeCpu } from './cpu/trial.js';
import { Retreat } from './retreat.js';
import type { Survey } from './survey.js';
import type { ProjectorOptions } from './types.js';
import { chooseSetup } from './webgl/choose-setup.js';
import { createWebglBackend } from './webgl/webgl-backend.js';

/**
 * A backend that outlives the GPU's failures: it builds the volume again, asks for less, and ends on the CPU.
 * `lifetime` aborts any building, and must be aborted before `dispose`.
 */
export async function createResilientBackend(
  survey: Survey,
  wanted: NonNullable<ProjectorOptions['backend']>,
  lifetime: AbortSignal,
): Promise<Backend> {
  const retreat = new Retreat();
  const lease = leaseGpu();
  if (wanted === 'cpu') retreat.giveUp('The caller asked for no GPU.');

  async function buildOnGpu(): Promise<Backend | undefined> {
    const device = await lease.device();
    const choice = await chooseSetup(device, survey, retreat.isFrugal);
    // A real GPU is never raced: on a test this small, its delay would hide its speed.
    if (wanted === 'auto' && choice.ms !== undefined && device.isSoftware) {
      const cpuMs = await timeCpu();
      if (cpuMs < choice.ms) {
        const times = `${choice.ms.toFixed(0)} ms for a test projection, and the CPU ${cpuMs.toFixed(0)} ms`;
        retreat.giveUp(`WebGL2 runs in software here (${device.name}). It took ${times}.`);
        return undefined;
      }
    }
    return createWebglBackend(device, survey, choice, retreat, lifetime);
  }

  async function build(isFirst: boolean): Promise<Backend> {
    while (!retreat.hasGivenUp) {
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
          retreat.after(error);
        } else if (error instanceof SkiagramError && error.code === 'no-webgl' && !mustBeGpu) {
          retreat.giveUp('WebGL2 is not available here.');
        } else throw error;
      }
    }
    lease.release();
    return createCpuBackend(survey, lifetime);
  }

  /** Building can end just after an abort, and then nobody else would free its result. */
  async function buildUnlessAborted(isFirst: boolean): Promise<Backend> {
    // The workers that a trial has started and warmed up are kept for the backend.
    const workers = leasePool();
    const built = await build(isFirst).finally(workers.release);
    if (lifetime.aborted) built.dispose();
    lifetime.throwIfAborted();
    return built;
  }

  let backend = await buildUnlessAborted(true).catch((error: unknown) => {
    lease.release();
    throw error;
  });
  let isBroken = false;

  return {
    get info() {
      return { ...backend.info, reasons: [...retreat.reasons, ...backend.info.reasons] };
    },
    async cast(job, signal, onProgress) {
      for (;;) {
        if (isBroken) [backend, isBroken] = [await buildUnlessAborted(false), false];
        try {
          signal.throwIfAborted();
          return await backend.cast(job, signal, onProgress);
        } catch (error) {
          lifetime.throwIfAborted();
          if (!(error instanceof GpuFailure)) throw error;
          backend.dispose();
          isBroken = true;
          retreat.after(error);
        }
      }
    },
    dispose() {
      backend.dispose();
      lease.release();
    },
  };
}
