import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Mesh } from '../../mesh/mesh.js';
import { addInputs, openRequest, type InputRequest } from '../loader/input-tasks.js';
import type { MeshOptions } from './mesh-options.js';
import { readMesh } from './read-mesh.js';

serve({
  add: addInputs,
  async load(request: InputRequest & Pick<MeshOptions, 'unit' | 'space'>, task: TaskContext): Promise<Mesh> {
    const [sources] = await openRequest(request, task);
    const mesh = await readMesh(sources, request, task.progress);
    task.transfer(mesh.positions.buffer, mesh.triangles.buffer);
    return mesh;
  },
});
