import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Vec3 } from '../../core/vec.js';
import { withSpacing } from '../../volume/spacing.js';
import { addInputs, openRequest, type InputRequest } from './input-tasks.js';
import { readScan, type LoadedScan } from './read-volume.js';

serve({
  add: addInputs,
  async load(request: InputRequest & { series?: string; spacing?: Vec3 }, task: TaskContext): Promise<LoadedScan> {
    const scan = await readScan(...(await openRequest(request, task)), request.series);
    task.transfer(scan.volume.data.buffer);
    return request.spacing ? { ...scan, volume: withSpacing(scan.volume, request.spacing) } : scan;
  },
});
