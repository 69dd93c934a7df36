// Each worker holds some of the bricks, and their images add up. So the volume is held once, with no shared memory,
// which a page only has under cross-origin isolation.
import type { Backend } from '../backend.js';
import { cutBricks, voxelsIn } from '../bricks.js';
import { canHold, createEncoding } from '../encoding.js';
import type { Survey } from '../survey.js';
import { createAccumulator } from './accumulator.js';
import { dealBricks } from './deal.js';
import { axisOrder } from './layout.js';
import { leasePool } from './pool.js';
import { columnsFollow, stripsOf, transposed } from './strips.js';

const BRICKS_PER_WORKER = 2;
const MAX_BRICK_VOXELS = 2 ** 27;
/** A worker has its next piece at hand while the page takes the last. */
const CALLS_UNDER_WAY = 2;
const NO_SIMD =
  'Rays are cast in plain JavaScript, which is slower: WebAssembly SIMD is missing here, is forbidden by a Content-Security-Policy, or has no memory left.';

export async function createCpuBackend(survey: Survey, signal: AbortSignal): Promise<Backend> {
  const encoding = createEncoding(canHold('R16', survey) ? 'R16' : 'R32F', survey);
  const { densityPerTexel } = encoding;
  const order = axisOrder(survey.volume.indexToWorld);
  const pool = leasePool();
  const limits = { maxSide: 2 ** 14, maxVoxels: MAX_BRICK_VOXELS, minCount: pool.size * BRICKS_PER_WORKER };
  const dealt = await cutBricks(survey, limits, signal)
    .then((bricks) => dealBricks(bricks, order, encoding, pool, signal))
    .catch((error: unknown) => {
      pool.release();
      throw error;
    });
  /** The arrays of earlier pieces go back to be filled again. */
  const spares: Float32Array[] = [];
  const workers = [...new Set(dealt.map(({ worker }) => worker))];

  return {
    info: {
      backend: 'cpu',
      device: `${workers.length} ${workers.length === 1 ? 'worker' : 'workers'}`,
      storage: encoding.storage === 'R16' ? 'uint16' : 'float32',
      target: 'float',
      method: 'gjp-linear',
      bricks: dealt.length,
      streaming: false,
      bytes: dealt.reduce((sum, { brick }) => sum + voxelsIn(brick) * encoding.bytesPerTexel, 0),
      reasons: dealt.every(({ hasSimd }) => hasSimd) ? [] : [NO_SIMD],
    },
    async cast(asked, castSignal, onProgress) {
      const isTransposed = columnsFollow(asked, order[0]);
      const job = isTransposed ? transposed(asked) : asked;
      const strips = dealt.flatMap((held) => stripsOf(held.brick, job).map((strip) => ({ ...held, strip })));
      const pixels = strips.reduce((sum, { strip }) => sum + strip.width * strip.height, 0);
      const image = createAccumulator(asked, isTransposed);
      let done = 0;

      async function work(queue: typeof strips): Promise<void> {
        for (let next = queue.shift(); next; next = queue.shift()) {
          for (let { strip } = next; strip.height > 0;) {
            castSignal.throwIfAborted();
            const spare = spares.pop();
            const input = { owner: pool.owner, index: next.index, densityPerTexel, job, strip, spare };
            const piece = await next.worker.call('cast', input, { transfer: spare && [spare.buffer] });
            image.add(strip, piece);
            spares.push(piece.data);
            onProgress?.((done += strip.width * piece.rows) / pixels);
            strip = { ...strip, y: strip.y + piece.rows, height: strip.height - piece.rows };
          }
        }
      }

      const queues = workers.map((worker) => strips.filter((entry) => entry.worker === worker));
      await Promise.all(queues.flatMap((queue) => Array.from({ length: CALLS_UNDER_WAY }, () => work(queue))));
      return image.finish();
    },
    dispose: pool.release,
  };
}
