import { serve, type TaskContext } from '../core/worker-server.js';
import { rasterizeSheppLogan } from './shepp-logan-raster.js';

const tasks = {
  rasterize(size: number, { progress, transfer }: TaskContext): Float32Array {
    const data = rasterizeSheppLogan(size, (done) => progress({ stage: 'phantom', fraction: done / size }));
    transfer(data.buffer);
    return data;
  },
};

export type SheppLoganTasks = typeof tasks;

serve(tasks);
