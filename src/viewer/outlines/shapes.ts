// The outlined structures' surfaces. Each is built once, in a worker, and lasts as long as its labels do.
import { withWorker } from '../../core/worker-client.js';
import type { State } from '../state.js';
import type { EdgedSurface } from './detail.js';
import type { SurfaceTasks } from './surface-worker.js';
import workerUrl from './surface-worker.ts?standalone';

export interface OutlinedShape {
  id: number;
  color: string;
  /** Finest first. */
  levels: EdgedSurface[];
}

const built = new WeakMap<Uint32Array, EdgedSurface[]>();

export async function outlinedShapes({ labels, outlined }: State, signal: AbortSignal): Promise<OutlinedShape[]> {
  if (!labels) return [];
  const structures = labels.structures.filter(({ id, voxels }) => voxels && outlined.has(id));
  const missing = structures.filter(({ runs }) => !built.has(runs));
  const grid = { dims: labels.dims, indexToWorld: labels.indexToWorld };
  if (missing.length) {
    await withWorker<SurfaceTasks, void>(workerUrl, { signal }, async (worker) => {
      for (const { runs } of missing) built.set(runs, await worker.call('build', { grid, runs }));
    });
  }
  return structures.map(({ id, color, runs }) => ({ id, color, levels: built.get(runs)! }));
}
