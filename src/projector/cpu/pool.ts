import { coreCount } from '../../core/cores.js';
import { createWorkerPool, type PoolLease } from '../../core/worker-pool.js';
import type { CastTasks } from './cast-worker.js';
import workerUrl from './cast-worker.ts?standalone';

/** The workers that cast rays: one a core, shared by all projectors of the page. */
export const leaseCastWorkers = /* @__PURE__ */ createWorkerPool<CastTasks>(workerUrl);

/** A lease whose workers start at once, for a caller that has other work to do before it needs them. */
export function startCastWorkers(): PoolLease<CastTasks> {
  const lease = leaseCastWorkers();
  for (let k = 0; k < coreCount(); k++) lease.worker(k);
  return lease;
}
