import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Voxels } from '../volume.js';
import { gatherCells, type Scan } from './cells.js';
import { clearOutside } from './clear.js';
import { findBody } from './find-body.js';

const tasks = {
  /** The scan's voxels with all but the body emptied, or undefined if it shows no body. */
  clear(scan: Scan, { progress, transfer }: TaskContext): Voxels | undefined {
    const report = (fraction: number): void => progress({ stage: 'Removing the table', fraction });
    report(0);
    const cells = gatherCells(scan);
    report(0.3);
    const found = findBody(cells);
    report(0.8);
    if (found) clearOutside(scan, cells, found);
    report(1);
    transfer(scan.data.buffer);
    return found && scan.data;
  },
};

export type TableTasks = typeof tasks;
serve(tasks);
