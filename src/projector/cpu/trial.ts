import { raysOf } from '../rays.js';
import { surveyVolume } from '../survey.js';
import { bestTime, trialScene } from '../trial-scene.js';
import { createCpuBackend } from './cpu-backend.js';

/** The workers' compiler needs most of this to optimise the kernel. */
const TIMING_MS = 150;

let known: Promise<number> | undefined;

async function measure(): Promise<number> {
  const { volume, geometry } = trialScene();
  const { signal } = new AbortController();
  const backend = await createCpuBackend(await surveyVolume(volume), signal);
  const job = { rays: [raysOf(geometry, volume)], width: geometry.width, height: geometry.height };
  return bestTime(TIMING_MS, () => backend.cast(job, signal)).finally(backend.dispose);
}

/** The milliseconds that the CPU backend takes for the timing scene; infinite where workers cannot start. */
export const timeCpu = (): Promise<number> => (known ??= measure().catch(() => Infinity));
