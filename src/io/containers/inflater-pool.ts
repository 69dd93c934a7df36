// Inflates the entries of a large zip on all cores. The same few buffers go to and fro, since memory that is touched
// for the first time can cost as much as inflating into it.
import { canStartWorkers, coreCount } from '../../core/cores.js';
import { startWorker, type TaskWorker } from '../../core/worker-client.js';
import type { Borrower } from '../bytes/source.js';
import { loadInflateKernel, type InflateKernel, type PackedEntry } from './inflate-kernel.js';
import type { InflateTasks } from './inflate-worker.js';

export interface InflaterPool {
  /** Gets the workers ready ahead of the first entry. */
  start(): void;
  /** A copy of the first `size` bytes that `packed` inflates to, made on this thread. Undefined if they cannot be had so. */
  inflateStart(packed: Uint8Array, size: number): Promise<Uint8Array | undefined>;
  /** `fill` copies the packed bytes. False if the entry is damaged, or no worker could inflate it. */
  lend(entry: PackedEntry, fill: (target: Uint8Array) => Promise<void>, borrower: Borrower): Promise<boolean>;
}

/** More would only wait for the one thread that stores the voxels. */
const MAX_WORKERS = 4;
/** Slices differ a little in size, and should all fit the first one's buffer. */
const SPARE_BYTES = 2 ** 16;

/** For use in a worker: the pool's workers end when that does. */
export function createInflaterPool(script: string): InflaterPool {
  const workers: { worker: TaskWorker<InflateTasks>; jobs: number }[] = [];
  const free: ArrayBuffer[] = [];
  let ready: Promise<boolean> | undefined;
  let ownKernel: Promise<InflateKernel | undefined> | undefined;

  async function startWorkers(): Promise<boolean> {
    const count = canStartWorkers() ? Math.min(MAX_WORKERS, coreCount()) : 0;
    while (workers.length < count) workers.push({ worker: startWorker(script), jobs: 0 });
    const answers = await Promise.all(workers.map(({ worker }) => worker.call('isReady', undefined)));
    return count > 0 && answers.every(Boolean);
  }
  const start = (): Promise<boolean> => (ready ??= startWorkers().catch(() => false));

  async function lend(...[entry, fill, borrower]: Parameters<InflaterPool['lend']>): Promise<boolean> {
    if (!(await start())) return false;
    const needed = Math.max(entry.size, entry.packedSize);
    const spare = free.pop();
    const buffer = spare && spare.byteLength >= needed ? spare : new ArrayBuffer(needed + SPARE_BYTES);
    await fill(new Uint8Array(buffer, 0, entry.packedSize));
    const idlest = workers.reduce((a, b) => (b.jobs < a.jobs ? b : a));
    idlest.jobs++;
    const result = await idlest.worker
      .call('inflate', { ...entry, buffer }, { transfer: [buffer] })
      .catch(() => undefined);
    idlest.jobs--;
    if (!result?.isSound) return false;
    await borrower(new Uint8Array(result.buffer, 0, entry.size));
    free.push(result.buffer);
    return true;
  }

  const inflateStart: InflaterPool['inflateStart'] = async (packed, size) =>
    (await (ownKernel ??= loadInflateKernel()))?.inflateStart(packed, size)?.slice();

  return { start, inflateStart, lend };
}
