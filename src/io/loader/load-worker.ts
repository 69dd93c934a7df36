import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Vec3 } from '../../core/vec.js';
import { withSpacing } from '../../volume/spacing.js';
import type { Volume } from '../../volume/volume.js';
import { addInputs, openRequest, type InputRequest } from './input-tasks.js';
import { readVolume } from './read-volume.js';

serve({
  add: addInputs,
  async load(request: InputRequest & { series?: string; spacing?: Vec3 }, task: TaskContext): Promise<Volume> {
    const volume = await readVolume(...(await openRequest(request, task)), request.series);
    task.transfer(volume.data.buffer);
    return request.spacing ? withSpacing(volume, request.spacing) : volume;
  },
});
