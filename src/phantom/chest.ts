import { withWorker } from '../core/worker-client.js';
import type { Chest } from './chest/build.js';
import type { ChestTasks, LabelledChest } from './chest/chest-worker.js';
import workerUrl from './chest/chest-worker.ts?standalone';

export type { Chest };

/** An upright adult chest in full inspiration, drawn from formulas and no scan, with a label map on the same grid. */
export function syntheticChest(options: { signal?: AbortSignal } = {}): Promise<Chest> {
  return withWorker<ChestTasks, Chest>(workerUrl, options, (worker) => worker.call('build', undefined));
}

/** The same chest, with its structures as `loadLabels` gives them. */
export function labelledChest(options: { signal?: AbortSignal }): Promise<LabelledChest> {
  return withWorker<ChestTasks, LabelledChest>(workerUrl, options, (worker) => worker.call('buildLabelled', undefined));
}
