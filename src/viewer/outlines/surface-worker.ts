import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Grid } from '../../volume/bounds.js';
import { surfaceLevels, type EdgedSurface } from './detail.js';

const tasks = {
  build({ grid, runs }: { grid: Grid; runs: Uint32Array }, { transfer }: TaskContext): EdgedSurface[] {
    const levels = surfaceLevels(grid, runs);
    transfer(...levels.flatMap((level) => Object.values(level).map(({ buffer }) => buffer)));
    return levels;
  },
};

export type SurfaceTasks = typeof tasks;
serve(tasks);
