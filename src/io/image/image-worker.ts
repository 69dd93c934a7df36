import { serve, type TaskContext } from '../../core/worker-server.js';
import { addInputs, openRequest, type InputRequest } from '../loader/input-tasks.js';
import { readImage } from './read-image.js';
import type { XrayImage } from './xray-image.js';

serve({
  add: addInputs,
  async load(request: InputRequest, task: TaskContext): Promise<XrayImage> {
    const image = await readImage(...(await openRequest(request, task)));
    for (const { buffer } of image.frames) task.transfer(buffer);
    return image;
  },
});
