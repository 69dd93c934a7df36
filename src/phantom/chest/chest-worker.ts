import { serve, type TaskContext } from '../../core/worker-server.js';
import { buildChest, type Chest } from './build.js';

const tasks = {
  build(_: undefined, { transfer }: TaskContext): Chest {
    const chest = buildChest();
    transfer(chest.volume.data.buffer, chest.labels.data.buffer);
    return chest;
  },
};

export type ChestTasks = typeof tasks;
serve(tasks);
