// One worker a core, shared by all projectors of the page. They start when first needed and end with the last lease.
import { startWorker, type TaskWorker } from '../../core/worker-client.js';
import type { CastTasks } from './cast-worker.js';
import workerUrl from './cast-worker.ts?standalone';

export type CastWorker = TaskWorker<CastTasks>;

const workers: CastWorker[] = [];
let leases = 0;
let nextOwner = 0;

function coreCount(): number {
  const inNode = globalThis.process?.getBuiltinModule?.('node:os').availableParallelism();
  return inNode ?? Math.min(globalThis.navigator?.hardwareConcurrency || 2, 16);
}

export interface PoolLease {
  /** What this lease's bricks are filed under in each worker. */
  owner: number;
  /** How many workers there can be. */
  size: number;
  worker(index: number): CastWorker;
  release(): void;
}

export function leasePool(): PoolLease {
  const owner = nextOwner++;
  let released = false;
  leases++;
  return {
    owner,
    size: coreCount(),
    worker(index) {
      if (workers[index]?.hasEnded() ?? true) workers[index] = startWorker<CastTasks>(workerUrl);
      return workers[index];
    },
    release() {
      if (released) return;
      released = true;
      if (--leases === 0) workers.splice(0).forEach((worker) => worker.stop());
      // A worker that has stopped holds nothing.
      else workers.forEach((worker) => void worker.call('drop', owner).catch(() => undefined));
    },
  };
}
