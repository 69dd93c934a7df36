import { refuseOption } from '../../core/error.js';
import { withWorker } from '../../core/worker-client.js';
import type { Mesh } from '../../mesh/mesh.js';
import { describeItem, listHeaders, listItems, serveRanges, type VolumeInput } from '../loader/inputs.js';
import { MM_PER_UNIT, type MeshOptions } from './mesh-options.js';
import type { ReadMeshTasks } from './read-mesh-worker.js';
import workerUrl from './read-mesh-worker.ts?standalone';

export async function readMeshInWorker(input: VolumeInput, options: MeshOptions): Promise<Mesh> {
  const { unit, space, onProgress } = options;
  const units = Object.keys(MM_PER_UNIT);
  if (unit !== undefined && !units.includes(unit)) refuseOption(`A mesh's unit must be one of: ${units.join(', ')}.`);
  if (space !== undefined && space !== 'LPS' && space !== 'RAS') refuseOption("space must be 'LPS' or 'RAS'.");
  const items = listItems(input);
  const inputs = items.map((item, i) => describeItem(item, i, items.length));
  const request = { inputs, headers: listHeaders(options.headers), unit, space };
  const { port1, port2: port } = new MessageChannel();
  serveRanges(port1, items);
  try {
    return await withWorker<ReadMeshTasks, Mesh>(workerUrl, options, (worker) =>
      worker.call('load', { ...request, port }, { transfer: [port as never], onProgress }),
    );
  } finally {
    port1.close();
  }
}
