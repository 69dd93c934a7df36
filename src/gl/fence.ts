// Waiting for the GPU without blocking the page.
import { yieldToEventLoop } from '../core/event-loop.js';
import { startWorker, type TaskWorker } from '../core/worker-client.js';
import type { Device } from './device.js';
import type { TimerTasks } from './timer-worker.js';
import timerUrl from './timer-worker.ts?standalone';

const timers = new WeakMap<Device, TaskWorker<TimerTasks>>();

export const isHidden = (): boolean => globalThis.document?.hidden === true;

const sleep = (ms: number): Promise<void> => new Promise((resume) => setTimeout(resume, ms));

function sleepWhileHidden(device: Device, ms: number): Promise<void> {
  if (!timers.has(device)) device.own(timers.set(device, startWorker<TimerTasks>(timerUrl)).get(device)!.stop);
  return timers
    .get(device)!
    .call('sleep', ms)
    .catch(() => sleep(ms));
}

/** Resolves when the GPU has done all that was asked of it so far. */
export async function fence(device: Device): Promise<void> {
  const { gl } = device;
  device.throwIfLost();
  const sync = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  const release = device.own(() => gl.deleteSync(sync));
  gl.flush();
  try {
    const start = performance.now();
    do {
      device.throwIfLost();
      // Each poll costs two processes some work, so a long wait gets fewer.
      const ms = Math.min(1 + (performance.now() - start) / 6, 8);
      await (isHidden() ? sleepWhileHidden(device, ms) : sleep(ms));
      // Browsers stretch nested timers to 4 ms. A message between them ends the nesting.
      if (ms < 4) await yieldToEventLoop();
      device.throwIfLost();
    } while (gl.getSyncParameter(sync!, gl.SYNC_STATUS) !== gl.SIGNALED);
  } finally {
    release();
  }
}

/**
 * Starts the GPU's own clock, and gives a function that stops it and waits for the GPU. That resolves to the
 * milliseconds of work between the two calls, or to undefined where the browser does not tell.
 */
export function startGpuTimer(device: Device): () => Promise<number | undefined> {
  const { gl, timerQuery } = device;
  if (!timerQuery || device.isTiming) return () => fence(device).then(() => undefined);
  const query = gl.createQuery();
  const release = device.own(() => gl.deleteQuery(query));
  gl.beginQuery(timerQuery.TIME_ELAPSED_EXT, query);
  device.isTiming = true;
  return async () => {
    gl.endQuery(timerQuery.TIME_ELAPSED_EXT);
    device.isTiming = false;
    try {
      await fence(device);
      const isKnown = gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE);
      return isKnown ? gl.getQueryParameter(query, gl.QUERY_RESULT) / 1e6 : undefined;
    } finally {
      release();
    }
  };
}
