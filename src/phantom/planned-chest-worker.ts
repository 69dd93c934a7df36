import { serve, type TaskContext } from '../core/worker-server.js';
import type { Plan } from '../radiotherapy/plan.js';
import type { Volume } from '../volume/volume.js';
import { chestPlan } from './chest-plan.js';
import { buildChest } from './chest/build.js';

export interface PlannedChest {
  volume: Volume;
  plan: Plan;
}

const tasks = {
  build(_: undefined, { transfer }: TaskContext): PlannedChest {
    const chest = buildChest();
    transfer(chest.volume.data.buffer);
    return { volume: chest.volume, plan: chestPlan(chest) };
  },
};

export type PlannedChestTasks = typeof tasks;
serve(tasks);
