// The length of each ray in a mesh, on the GPU while that works, and on the CPU otherwise.
import { abortable, linkedTo, type LinkedAbort } from '../../core/abort.js';
import { SkiagramError } from '../../core/error.js';
import { createTaskQueue } from '../../core/task-queue.js';
import { addScaled, affineOf, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Grid } from '../../geometry/views.js';
import type { Device } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import { leaseGpu } from '../../gl/shared.js';
import { meshBounds } from '../../mesh/measure.js';
import type { Surface } from '../../mesh/surface.js';
import type { RayImage } from '../ray-image.js';
import type { ShapeCaster } from '../scene/cast-body.js';
import type { CastOptions, ProjectorOptions } from '../types.js';
import { checkMesh } from './check-mesh.js';
import { createCpuMesh, leaseMeshWorkers, type MeshBackend } from './cpu-mesh.js';
import { createWebglMesh, tryMeshesOn } from './webgl-mesh.js';

export interface MeshCasterOptions extends ProjectorOptions {
  /** Asked at each cast, so that a mesh follows a volume to its backend. It overrules `backend`. */
  wantsGpu?: () => boolean;
  /** What an error calls the mesh. */
  name?: string;
}

/** A shadow is found with a margin of half a cell of the grid, so the cells are small. */
const GRID_SIDE = 256;

function boundingGrid(mesh: Surface): Grid {
  const { min, max } = meshBounds(mesh);
  const cell = max.map((most, axis) => (most - min[axis]) / GRID_SIDE) as Vec3;
  return {
    dims: [GRID_SIDE, GRID_SIDE, GRID_SIDE],
    indexToWorld: affineOf([cell[0], 0, 0], [0, cell[1], 0], [0, 0, cell[2]], addScaled(min, cell, 0.5)),
  };
}

export async function createMeshCaster(unchecked: Surface, options: MeshCasterOptions = {}): Promise<ShapeCaster> {
  const { backend: wanted = 'auto', wantsGpu = () => wanted !== 'cpu', name = 'mesh' } = options;
  const mesh = { positions: unchecked.positions, triangles: unchecked.triangles };
  checkMesh(name, mesh);
  const [lifetime, lease, enqueue] = [linkedTo(), leaseGpu(), createTaskQueue()];
  const pending = new Set<LinkedAbort>();
  /** Why the GPU was given up. */
  const reasons: string[] = [];
  let current: { backend: MeshBackend; device?: Device } | undefined;

  async function buildOnGpu(device: Device): Promise<MeshBackend> {
    // There, rasterising in a worker is several times faster.
    if (device.isSoftware && wanted === 'auto' && !options.wantsGpu) {
      throw new GpuFailure('driver', `WebGL2 runs in software here (${device.name}).`);
    }
    const pool = leaseMeshWorkers();
    const [bvh] = await Promise.all([pool.worker(0).call('buildBvh', mesh), tryMeshesOn(device)]).finally(pool.release);
    lifetime.signal.throwIfAborted();
    return createWebglMesh(device, bvh);
  }

  /** The backend for this device, or for the CPU. The one before it is freed. */
  async function backendOn(device?: Device): Promise<MeshBackend> {
    lifetime.signal.throwIfAborted();
    if (current && current.device === device) return current.backend;
    const backend = device ? await buildOnGpu(device) : createCpuMesh(mesh);
    const before = current?.backend;
    current = { backend, device };
    before?.dispose();
    if ('ready' in backend) await backend.ready;
    return backend;
  }

  /** Runs `work` again after a lost context, and on the CPU after any other failure. */
  async function run<T>(work: (backend: MeshBackend) => Promise<T>, mustHaveGpu = false): Promise<T> {
    if (wantsGpu() && !reasons.length) {
      try {
        return await lease.run(async (device) => work(await enqueue(() => backendOn(device))));
      } catch (error) {
        lifetime.signal.throwIfAborted();
        const hasNone = error instanceof SkiagramError && error.code === 'no-webgl';
        if (hasNone ? mustHaveGpu : !(error instanceof GpuFailure)) throw error;
        const cause = hasNone ? 'WebGL2 is not available here.' : (error as GpuFailure).message;
        reasons[0] ??= `${cause} The CPU casts the mesh.`;
      }
    }
    return work(await enqueue(() => backendOn()));
  }

  async function castImage(geometry: Geometry, castOptions: CastOptions = {}): Promise<RayImage> {
    lifetime.signal.throwIfAborted();
    const call = linkedTo(castOptions.signal);
    pending.add(call);
    async function cast(backend: MeshBackend): Promise<RayImage> {
      const casting = backend.cast(geometry, { ...castOptions, knee: undefined, signal: call.signal });
      await casting.catch(() => undefined);
      // Another cast may have taken the mesh from under this one.
      return backend === current?.backend ? casting : run(cast);
    }
    return abortable(run(cast), call.signal).finally(() => {
      call.unlink();
      pending.delete(call);
    });
  }

  function dispose(): void {
    lifetime.abort(new SkiagramError('disposed', 'This projector was disposed. Create a new one.'));
    for (const call of pending) call.abort(lifetime.signal.reason);
    current?.backend.dispose();
    lease.release();
  }

  const building = run(async () => undefined, wanted === 'webgl2');
  await abortable(building, options.signal ?? lifetime.signal).catch((error: unknown) => {
    dispose();
    throw error;
  });
  return {
    ...boundingGrid(mesh),
    shape: mesh,
    lifetime: lifetime.signal,
    get gpu() {
      return current?.device;
    },
    get info() {
      return { ...current!.backend.info, method: 'gjp-linear' as const, bricks: 0, streaming: false, reasons };
    },
    castImage,
    dispose,
  };
}
