import { SkiagramError } from './error.js';
import { startWorker, type TaskWorker } from './worker-client.js';
import type { Tasks } from './worker-server.js';

export interface PoolLease<T extends Tasks> {
  /** What this lease's data is filed under in each worker. */
  owner: number;
  worker(index: number): TaskWorker<T>;
  release(): void;
}

/** Tasks of workers that keep data for the owners of leases. */
type PoolTasks = Tasks & { drop(owner: number): unknown };

/**
 * Gives a function that leases workers which the whole page shares. Each starts when it is first needed, and all end
 * with the last lease.
 */
export function createWorkerPool<T extends PoolTasks>(url: string): () => PoolLease<T> {
  const workers: TaskWorker<T>[] = [];
  const owners = new Set<number>();
  let nextOwner = 0;
  return () => {
    const owner = nextOwner++;
    owners.add(owner);
    return {
      owner,
      worker(index) {
        if (!owners.has(owner)) throw new SkiagramError('disposed', 'This was disposed while it was in use.');
        if (workers[index]?.hasEnded() ?? true) workers[index] = startWorker<T>(url);
        return workers[index];
      },
      release() {
        if (!owners.delete(owner)) return;
        if (owners.size === 0) workers.splice(0).forEach((worker) => worker.stop());
        // A worker that has stopped holds nothing.
        else workers.forEach((worker) => void worker.call('drop', owner).catch(() => undefined));
      },
    };
  };
}
