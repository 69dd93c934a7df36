import { createWorkerPool } from '../../core/worker-pool.js';
import type { LookTasks } from './look-worker.js';
import workerUrl from './look-worker.ts?standalone';

/** The workers that run the look's passes, shared by all pipelines of the page. */
export const leaseLookWorkers = /* @__PURE__ */ createWorkerPool<LookTasks>(workerUrl);
