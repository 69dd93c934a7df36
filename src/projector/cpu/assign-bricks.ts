// Takes bricks to their workers, a few planes at a time: the page fills the next while the workers put the last in place.
import type { Vec3 } from '../../core/vec.js';
import type { TaskWorker } from '../../core/worker-client.js';
import { coreCount, type PoolLease } from '../../core/worker-pool.js';
import { sizeOf, voxelsIn, type Brick, type Extent } from '../bricks.js';
import type { Encoding, Texels } from '../encoding.js';
import type { VoxelStatistics } from '../statistics.js';
import type { CastTasks } from './cast-worker.js';
import { axisOrder, stridesOf } from './layout.js';

/** About what a core's own cache holds. */
const PART_VOXELS = 2 ** 19;
const PARTS_UNDER_WAY = 4;

/** A brick, as the `index`-th that its worker holds for the lease. */
export interface AssignedBrick {
  brick: Brick;
  worker: TaskWorker<CastTasks>;
  index: number;
  hasSimd: boolean;
}

/** Cuts across the slowest axis, so that each part is one stretch of the worker's memory. */
function partsOf(brick: Brick, axis: number): Extent[] {
  const planes = sizeOf(brick)[axis];
  const each = Math.ceil((PART_VOXELS * planes) / voxelsIn(brick));
  return Array.from({ length: Math.ceil(planes / each) }, (_, k) => {
    const [low, high]: Vec3[] = [[...brick.low], [...brick.high]];
    low[axis] += k * each;
    high[axis] = Math.min(low[axis] + each - 1, high[axis]);
    return { low, high };
  });
}

/** Bricks are handed out in turn, so that a view of a part of the patient still keeps most workers busy. */
export async function assignBricks(
  bricks: Brick[],
  statistics: VoxelStatistics,
  encoding: Encoding,
  pool: PoolLease<CastTasks>,
  signal: AbortSignal,
): Promise<AssignedBrick[]> {
  const { owner } = pool;
  const [order, cores] = [axisOrder(statistics.volume.indexToWorld), coreCount()];
  const assigned = await Promise.all(
    bricks.map(async (brick, k) => {
      const worker = pool.worker(k % cores);
      const layout = { ...brick, strides: stridesOf(brick, order), bytesPerTexel: encoding.bytesPerTexel };
      return { brick, worker, index: Math.floor(k / cores), hasSimd: await worker.call('add', { owner, layout }) };
    }),
  );
  const parts = assigned
    .flatMap((to) => partsOf(to.brick, order[2]).map((box, k) => ({ ...to, box, k })))
    .sort((a, b) => a.index - b.index || a.k - b.k);
  const most = parts.reduce((count, { box }) => Math.max(count, voxelsIn(box)), 0);
  const underWay: Promise<Texels>[] = [];
  for (const { worker, index, box } of parts) {
    const texels = underWay.length < PARTS_UNDER_WAY ? encoding.createTexels(most) : await underWay.shift()!;
    await encoding.fill(texels, box, 0, sizeOf(box)[2], signal);
    const written = worker.call('write', { owner, index, box, texels }, { transfer: [texels.buffer] });
    // After an abort or another's failure, nobody waits for this one.
    written.catch(() => undefined);
    underWay.push(written);
  }
  await Promise.all(underWay);
  return assigned;
}
