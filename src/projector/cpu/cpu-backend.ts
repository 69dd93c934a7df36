// Each worker holds some of the bricks, and their images add up. So the volume is held once, with no shared memory,
// which a page only has under cross-origin isolation.
import { emptyIntegrals, type Backend } from '../backend.js';
import { cutBricks, sizeOf, voxelsIn } from '../bricks.js';
import { canHold, createEncoding } from '../encoding.js';
import type { Survey } from '../survey.js';
import { pixelInOrder } from './pixel-order.js';
import { coreCount, leasePool } from './pool.js';

/** Bricks are dealt out in turn, so that a view of a part of the patient still keeps most workers busy. */
const BRICKS_PER_WORKER = 2;
const MAX_BRICK_VOXELS = 2 ** 27;

function addInto(sum: Float64Array, start: number, part: Float32Array, count: number): void {
  for (let i = 0; i < count; i++) sum[start + i] += part[i];
}

export async function createCpuBackend(survey: Survey, signal: AbortSignal): Promise<Backend> {
  const encoding = createEncoding(canHold('R16', survey) ? 'R16' : 'R32F', survey);
  const limits = { maxSide: 2 ** 14, maxVoxels: MAX_BRICK_VOXELS, minCount: coreCount() * BRICKS_PER_WORKER };
  const bricks = await cutBricks(survey, limits, signal);
  const pool = leasePool();
  const { owner } = pool;
  const workers: ReturnType<typeof pool.worker>[] = [];
  try {
    while (workers.length < Math.min(coreCount(), bricks.length)) workers.push(pool.worker(workers.length));
    for (const [k, brick] of bricks.entries()) {
      const [width, height, depth] = sizeOf(brick);
      const texels = encoding.createTexels(voxelsIn(brick));
      await encoding.fill(texels, brick, 0, depth, signal);
      const strides: [number, number, number] = [1, width, width * height];
      const input = { owner, brick: { ...brick, texels, strides } };
      await workers[k % workers.length].call('hold', input, { transfer: [texels.buffer] });
    }
  } catch (error) {
    pool.release();
    throw error;
  }

  return {
    info: {
      backend: 'cpu',
      device: `${workers.length} ${workers.length === 1 ? 'worker' : 'workers'}`,
      storage: encoding.storage === 'R16' ? 'uint16' : 'float32',
      target: 'float',
      method: 'gjp-linear',
      bricks: bricks.length,
      streaming: false,
      bytes: bricks.reduce((sum, brick) => sum + voxelsIn(brick) * encoding.bytesPerTexel, 0),
      reasons: [],
    },
    async cast(job, castSignal, onProgress) {
      const result = emptyIntegrals(job);
      // In float64, so that the order in which the workers answer does not show in the result.
      const data = new Float64Array(result.data.length);
      const excess = new Float64Array(result.excess?.length ?? 0);
      const { densityPerTexel } = encoding;
      let done = 0;
      await Promise.all(
        workers.map(async (worker) => {
          for (let start = 0; start < data.length;) {
            castSignal.throwIfAborted();
            const piece = await worker.call('cast', { owner, densityPerTexel, job, start });
            addInto(data, start, piece.data, piece.count);
            if (piece.excess) addInto(excess, start, piece.excess, piece.count);
            start += piece.count;
            onProgress?.((done += piece.count) / (workers.length * data.length));
          }
        }),
      );
      for (let k = 0; k < data.length; k++) {
        const pixel = pixelInOrder(k, job.width, job.height);
        result.data[pixel] = data[k];
        if (result.excess) result.excess[pixel] = excess[k];
      }
      return result;
    },
    dispose: pool.release,
  };
}
