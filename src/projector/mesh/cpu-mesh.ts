import { regionOf, type Patches } from '../../core/image.js';
import { coreCount } from '../../core/cores.js';
import { createWorkerPool } from '../../core/worker-pool.js';
import type { Geometry } from '../../geometry/geometry.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import type { Surface } from '../../mesh/surface.js';
import { castInTiles, type Job } from '../backend.js';
import { jobOf } from '../create-projector.js';
import type { RayImage } from '../ray-image.js';
import type { CastOptions, ProjectorInfo } from '../types.js';
import type { MeshTasks } from './mesh-worker.js';
import workerUrl from './mesh-worker.ts?standalone';

/** A mesh, held where its rays are cast. */
export interface MeshBackend {
  readonly info: Pick<ProjectorInfo, 'backend' | 'device' | 'storage' | 'target' | 'bytes'>;
  cast(geometry: Geometry, options: CastOptions & { signal: AbortSignal }): Promise<RayImage>;
  dispose(): void;
}

/** A larger image is cast in tiles of this side, since the worker sums in float64. */
const MAX_TILE = 2048;
/** Each mesh is in one worker. It takes a small part of a volume's time, so a few are enough. */
const MAX_WORKERS = 4;

export const leaseMeshWorkers = /* @__PURE__ */ createWorkerPool<MeshTasks>(workerUrl);

export function createCpuMesh({ positions, triangles }: Surface): MeshBackend & { ready: Promise<void> } {
  const pool = leaseMeshWorkers();
  const { owner } = pool;
  const worker = pool.worker(owner % Math.min(coreCount(), MAX_WORKERS));
  const ready = worker.call('add', { owner, mesh: { positions, triangles } });
  let nextId = 0;

  async function castTile(job: Job, signal: AbortSignal): Promise<Patches[]> {
    signal.throwIfAborted();
    const call = { owner, id: nextId++ };
    const cancel = (): void => void worker.call('cancel', call).catch(() => undefined);
    signal.addEventListener('abort', cancel);
    const data = await worker.call('cast', { ...call, job }).finally(() => signal.removeEventListener('abort', cancel));
    return [{ regions: [regionOf(job)], data }];
  }

  const bytes = positions.byteLength + triangles.byteLength;
  return {
    ready,
    info: { backend: 'cpu', device: '1 worker', storage: 'float32', target: 'float', bytes },
    async cast(geometry, { signal, ...options }) {
      const job = jobOf({ dims: [0, 0, 0], indexToWorld: IDENTITY_POSE }, geometry, options);
      const { width, height } = job;
      if (width * height <= MAX_TILE ** 2) return { width, height, channels: 1, parts: await castTile(job, signal) };
      return castInTiles(job, { width: MAX_TILE, height: MAX_TILE }, (tile) => castTile(tile, signal));
    },
    dispose: pool.release,
  };
}
