// Takes bricks to their workers, a few planes at a time: the page fills the next while the workers put the last in place.
import { createPacer } from '../../core/event-loop.js';
import type { Vec3 } from '../../core/vec.js';
import type { TaskWorker } from '../../core/worker-client.js';
import { coreCount } from '../../core/cores.js';
import type { PoolLease } from '../../core/worker-pool.js';
import { emptyValue } from '../../volume/volume.js';
import { sizeOf, voxelsIn, type Brick, type Extent } from '../bricks.js';
import type { Encoding, Texels } from '../encoding.js';
import { forEachSpan, isInt16Ct, levelsPerDensity, type VoxelStatistics } from '../statistics.js';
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

function copyHounsfield(part: Int16Array, box: Extent, statistics: VoxelStatistics): void {
  const { data } = statistics.volume;
  const [width, height, depth] = sizeOf(box);
  part.fill(emptyValue('hu'), 0, width * height * depth);
  for (let z = 0; z < depth; z++) {
    forEachSpan(statistics, box, box.low[2] + z, (from, to, count) => {
      part.set(data.subarray(from, from + count), z * width * height + to);
    });
  }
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
  // The usual CT is only copied here, and the workers encode it.
  const isCopied = isInt16Ct(statistics.volume) && encoding.densityPerTexel === 1 / levelsPerDensity('hu');
  const createPart = (): Texels | Int16Array => (isCopied ? new Int16Array(most) : encoding.createTexels(most));
  const pace = createPacer(signal);
  const underWay: Promise<Texels | Int16Array>[] = [];
  for (const { worker, index, box } of parts) {
    const texels = underWay.length < PARTS_UNDER_WAY ? createPart() : await underWay.shift()!;
    if (texels instanceof Int16Array) copyHounsfield(texels, box, statistics);
    else await encoding.fill(texels, box, 0, sizeOf(box)[2], signal);
    await pace();
    const written = worker.call('write', { owner, index, box, texels }, { transfer: [texels.buffer] });
    // After an abort or another's failure, nobody waits for this one.
    written.catch(() => undefined);
    underWay.push(written);
  }
  await Promise.all(underWay);
  return assigned;
}
