import { refuseOption } from '../../core/error.js';
import type { Mesh } from '../../mesh/mesh.js';
import { callWithInputs } from '../loader/call-with-inputs.js';
import type { VolumeInput } from '../loader/inputs.js';
import { MM_PER_UNIT, type MeshOptions } from './mesh-options.js';
import workerUrl from './read-mesh-worker.ts?standalone';

export async function readMeshInWorker(input: VolumeInput, options: MeshOptions): Promise<Mesh> {
  const { unit, space } = options;
  const units = Object.keys(MM_PER_UNIT);
  if (unit !== undefined && !units.includes(unit)) refuseOption(`A mesh's unit must be one of: ${units.join(', ')}.`);
  if (space !== undefined && space !== 'LPS' && space !== 'RAS') refuseOption("space must be 'LPS' or 'RAS'.");
  return callWithInputs(workerUrl, 'load', input, { unit, space }, options);
}
