import { raysOf } from '../rays.js';
import { voxelStatistics } from '../statistics.js';
import { trialScene } from '../trial-scene.js';
import { createCpuBackend } from './cpu-backend.js';
import { leaseCastWorkers } from './pool.js';

/** The workers' compiler needs most of this to optimise the kernel. */
const TIMING_MS = 150;
/** So many projections are asked for at once, so that the time of the messages does not count. */
const AT_ONCE = 3;

let known: Promise<number> | undefined;

async function measure(): Promise<number> {
  const { volume, geometry } = trialScene();
  const { signal } = new AbortController();
  const backend = await createCpuBackend(await voxelStatistics(volume), signal);
  const job = {
    rays: [raysOf(geometry, volume)],
    width: geometry.width,
    height: geometry.height,
    channels: 1 as const,
  };
  try {
    await backend.cast(job, { signal });
    let [best, spent] = [Infinity, 0];
    while (spent < TIMING_MS) {
      const start = performance.now();
      await Promise.all(Array.from({ length: AT_ONCE }, () => backend.cast(job, { signal })));
      // A browser may round its clock to a millisecond, or stop it.
      const ms = Math.max(performance.now() - start, 1);
      [best, spent] = [Math.min(best, ms), spent + ms];
    }
    return best / AT_ONCE;
  } finally {
    backend.dispose();
  }
}

/** The milliseconds that the CPU backend takes for the timing scene; infinite where workers cannot start. */
export const timeCpu = (): Promise<number> => (known ??= measure().catch(() => Infinity));

/** Whether the workers start, and have the SIMD kernels. */
export async function cpuHasSimd(): Promise<boolean> {
  const workers = leaseCastWorkers();
  try {
    return await workers.worker(0).call('hasSimd', undefined);
  } catch {
    return false;
  } finally {
    workers.release();
  }
}
