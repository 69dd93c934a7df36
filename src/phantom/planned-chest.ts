import { withWorker } from '../core/worker-client.js';
import type { PlannedChest, PlannedChestTasks } from './planned-chest-worker.js';
import workerUrl from './planned-chest-worker.ts?standalone';

/** The synthetic chest with its example plan. The worker is its own, so that the chest alone fetches no plan's code. */
export function plannedChest(options: { signal?: AbortSignal }): Promise<PlannedChest> {
  return withWorker<PlannedChestTasks, PlannedChest>(workerUrl, options, (worker) => worker.call('build', undefined));
}
