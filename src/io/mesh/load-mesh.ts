import type { Mesh } from '../../mesh/mesh.js';
import type { VolumeInput } from '../loader/inputs.js';
import type { MeshOptions } from './mesh-options.js';

/** Reads an STL, OBJ or PLY file in a worker, and repairs it into a closed solid. Show its `warnings` to the user. */
export async function loadMesh(input: VolumeInput, options?: MeshOptions): Promise<Mesh> {
  const copy = { ...options };
  return (await import('./mesh-client.js')).readMeshInWorker(input, copy);
}
