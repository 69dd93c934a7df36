import { createWorkerPool } from '../../core/worker-pool.js';
import type { CastTasks } from './cast-worker.js';
import workerUrl from './cast-worker.ts?standalone';

/** The workers that cast rays: one a core, shared by all projectors of the page. */
export const leaseCastWorkers = /* @__PURE__ */ createWorkerPool<CastTasks>(workerUrl);
