import { serve, type TaskContext } from '../../core/worker-server.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { Input } from '../loader/inputs.js';
import { openInputs } from '../loader/open-inputs.js';
import type { MeshOptions } from './mesh-options.js';
import { readMesh } from './read-mesh.js';

interface MeshRequest extends Pick<MeshOptions, 'unit' | 'space'> {
  inputs: Input[];
  /** To the page, for ranges of the inputs that stay there. */
  port: MessagePort;
  headers: [string, string][];
}

const tasks = {
  async load({ inputs, port, headers, ...options }: MeshRequest, task: TaskContext): Promise<Mesh> {
    const progress = (fraction?: number): void => task.progress({ stage: 'Downloading', fraction });
    const mesh = await readMesh(await openInputs(inputs, port, { headers, progress }), options, task.progress);
    task.transfer(mesh.positions.buffer, mesh.triangles.buffer);
    return mesh;
  },
};

export type ReadMeshTasks = typeof tasks;

serve(tasks);
