import { serve, type TaskContext } from '../../core/worker-server.js';
import { labelsFromMap } from '../../volume/labels/label-map.js';
import type { Labels } from '../../volume/labels/labels.js';
import type { Volume } from '../../volume/volume.js';
import { buildChest, type Chest } from './build.js';

export interface LabelledChest {
  volume: Volume;
  labels: Labels;
}

const tasks = {
  build(_: undefined, { transfer }: TaskContext): Chest {
    const chest = buildChest();
    transfer(chest.volume.data.buffer, chest.labels.data.buffer);
    return chest;
  },
  async buildLabelled(_: undefined, { transfer }: TaskContext): Promise<LabelledChest> {
    const { volume, labels: map, names } = buildChest();
    const labels = await labelsFromMap(map, { names });
    transfer(volume.data.buffer, ...labels.structures.map(({ runs }) => runs.buffer));
    return { volume, labels };
  },
};

export type ChestTasks = typeof tasks;
serve(tasks);
