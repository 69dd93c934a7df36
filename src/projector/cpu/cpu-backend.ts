// Each worker holds some of the bricks, and their images add up. So the volume is held once, with no shared memory,
// which a page only has under cross-origin isolation.
import type { Patches } from '../../core/image.js';
import { coreCount } from '../../core/cores.js';
import { add } from '../../core/vec.js';
import { castInTiles, type Backend, type Job } from '../backend.js';
import { cutBricks, voxelsIn, type Extent } from '../bricks.js';
import { canHold, createEncoding } from '../encoding.js';
import type { Workspace } from '../ray-image.js';
import type { VoxelStatistics } from '../statistics.js';
import type { Scheduling } from '../types.js';
import { assignBricks } from './assign-bricks.js';
import { fanDirection } from './fan.js';
import { axisOrder } from './layout.js';
import { leaseCastWorkers } from './pool.js';
import { shadowOf } from './shadow.js';
import { shearOf, type Shear } from './shear.js';

const BRICKS_PER_WORKER = 2;
const MAX_BRICK_VOXELS = 2 ** 27;
/** Seen along the patient, every brick shades the whole image. Past this many pixels in all, it is cast in bands. */
const MAX_PATCH_PIXELS = 2 ** 22;
const NO_SIMD =
  'Rays are cast in plain JavaScript, which is slower: WebAssembly SIMD is missing here, is forbidden by a Content-Security-Policy, or has no memory left.';

const isLinear = ({ method }: Job): boolean => method !== 'dda' && method !== 'gjp-spline';

/** What all bricks span together. */
const paddedBox = ({ box }: VoxelStatistics): Extent | undefined =>
  box && { low: add(box.low, [-1, -1, -1]), high: add(box.high, [1, 1, 1]) };

export async function createCpuBackend(statistics: VoxelStatistics, signal: AbortSignal): Promise<Backend> {
  const encoding = createEncoding(canHold('R16', statistics) ? 'R16' : 'R32F', statistics);
  const pool = leaseCastWorkers();
  const limits = { maxSide: 2 ** 14, maxVoxels: MAX_BRICK_VOXELS, minCount: coreCount() * BRICKS_PER_WORKER };
  const assigned = await cutBricks(statistics, limits, signal)
    .then((bricks) => assignBricks(bricks, statistics, encoding, pool, signal))
    .catch((error: unknown) => {
      pool.release();
      throw error;
    });
  const workers = [...new Set(assigned.map(({ worker }) => worker))];
  const hasSimd = assigned.every((brick) => brick.hasSimd);
  // Fans and drafts need the SIMD kernels, and texels of 16 bits.
  const extent = hasSimd && encoding.storage === 'R16' ? paddedBox(statistics) : undefined;
  const order = axisOrder(statistics.volume.indexToWorld);
  const { densityPerTexel } = encoding;
  let nextId = 0;

  function draft(job: Job, shear: Shear, workspace?: Workspace): Promise<Patches[]> {
    const replies = workers.map((worker) => {
      const spare = workspace?.spares.shift();
      const input = { owner: pool.owner, job, shear, densityPerTexel, spare };
      return worker.call('draft', input, { transfer: spare && [spare.buffer] });
    });
    return Promise.all(replies);
  }

  /** One message to each worker, and one back. Their order is fixed, so the sum has the same bits each time. */
  async function castTile(job: Job, { signal, workspace, onProgress }: Scheduling): Promise<Patches[]> {
    signal?.throwIfAborted();
    const call = { owner: pool.owner, id: nextId++ };
    const cancel = (): void => workers.forEach((worker) => void worker.call('cancel', call).catch(() => undefined));
    signal?.addEventListener('abort', cancel);
    const direction = extent && isLinear(job) ? fanDirection(job, extent, order[0]) : undefined;
    const fans = direction === undefined ? undefined : { direction, axis: order[0] };
    const shares = workers.map(() => 0);
    const replies = workers.map((worker, k) => {
      const spare = workspace?.spares.shift();
      const input = { ...call, job, fans, densityPerTexel, spare, reports: !!onProgress };
      return worker.call('cast', input, {
        transfer: spare && [spare.buffer],
        onProgress({ fraction = 0 }) {
          shares[k] = fraction;
          onProgress?.(shares.reduce((a, b) => a + b) / workers.length);
        },
      });
    });
    return Promise.all(replies).finally(() => signal?.removeEventListener('abort', cancel));
  }

  return {
    info: {
      backend: 'cpu',
      device: `${workers.length} ${workers.length === 1 ? 'worker' : 'workers'}`,
      storage: encoding.storage === 'R16' ? 'uint16' : 'float32',
      target: 'float',
      method: 'gjp-linear',
      bricks: assigned.length,
      streaming: false,
      bytes: assigned.reduce((sum, { brick }) => sum + voxelsIn(brick) * encoding.bytesPerTexel, 0),
      reasons: hasSimd ? [] : [NO_SIMD],
    },
    async cast(job, scheduling) {
      const { width, height, channels } = job;
      const { signal, workspace, onProgress } = scheduling;
      const shear =
        scheduling.allowsDraft && extent && isLinear(job) && job.rays.length === 1 && shearOf(job, extent, order);
      if (shear)
        return { width, height, channels, workspace, isDraft: true, parts: await draft(job, shear, workspace) };
      const shadows = assigned.map(({ brick }) => shadowOf(brick, job));
      const bands = Math.ceil(shadows.reduce((sum, { width, height }) => sum + width * height, 0) / MAX_PATCH_PIXELS);
      const image =
        bands <= 1
          ? { width, height, channels, workspace, parts: await castTile(job, scheduling) }
          : await castInTiles(job, { width, height: Math.ceil(height / bands) }, (band, done) =>
              castTile(band, { signal, onProgress: (share) => onProgress?.(done + (share * band.height) / height) }),
            );
      onProgress?.(1);
      return image;
    },
    dispose: pool.release,
  };
}
