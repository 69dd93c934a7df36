// Each worker holds some of the bricks, and their images add up. So the volume is held once, with no shared memory,
// which a page only has under cross-origin isolation.
import { emptyIntegrals, type Backend, type Job } from '../backend.js';
import { cutBricks, voxelsIn } from '../bricks.js';
import { canHold, createEncoding } from '../encoding.js';
import type { Survey } from '../survey.js';
import type { Integrals } from '../types.js';
import type { Piece } from './cast-piece.js';
import { dealBricks } from './deal.js';
import { axisOrder } from './layout.js';
import { leasePool } from './pool.js';
import { columnsFollow, stripsOf, transposed, type Strip } from './strips.js';

const BRICKS_PER_WORKER = 2;
const MAX_BRICK_VOXELS = 2 ** 27;
/** A worker has its next piece at hand while the page takes the last. */
const CALLS_UNDER_WAY = 2;
const NO_SIMD =
  'Rays are cast in plain JavaScript, which is slower: WebAssembly SIMD is missing here, is forbidden by a Content-Security-Policy, or has no memory left.';

/** The sum of a job's pieces. It is kept in float64, so that the order in which the workers answer does not show. */
class Image {
  private readonly channels: number;
  private readonly sums: Float64Array;

  constructor(
    private readonly job: Job,
    private readonly isTransposed: boolean,
  ) {
    this.channels = job.knee === undefined ? 1 : 2;
    this.sums = new Float64Array(job.width * job.height * this.channels);
  }

  add({ x, y, width }: Strip, { rows, data }: Piece): void {
    const { sums, channels, job } = this;
    const length = width * channels;
    for (let row = 0; row < rows; row++) {
      const start = ((y + row) * (this.isTransposed ? job.height : job.width) + x) * channels;
      for (let i = 0; i < length; i++) sums[start + i] += data[row * length + i];
    }
  }

  finish(): Integrals {
    const { sums, channels, job } = this;
    const result = emptyIntegrals(job);
    const { width, height, data, excess } = result;
    const [perX, perY] = this.isTransposed ? [height, 1] : [1, width];
    for (let left = 0; left < width; left += 8) {
      const right = Math.min(left + 8, width);
      for (let y = 0; y < height; y++) {
        for (let x = left; x < right; x++) {
          const from = (x * perX + y * perY) * channels;
          data[y * width + x] = sums[from];
          if (excess) excess[y * width + x] = sums[from + 1];
        }
      }
    }
    return result;
  }
}

export async function createCpuBackend(survey: Survey, signal: AbortSignal): Promise<Backend> {
  const encoding = createEncoding(canHold('R16', survey) ? 'R16' : 'R32F', survey);
  const order = axisOrder(survey.volume.indexToWorld);
  const pool = leasePool();
  const limits = { maxSide: 2 ** 14, maxVoxels: MAX_BRICK_VOXELS, minCount: pool.size * BRICKS_PER_WORKER };
  const dealt = await cutBricks(survey, limits, signal)
    .then((bricks) => dealBricks(bricks, order, encoding, pool, signal))
    .catch((error: unknown) => {
      pool.release();
      throw error;
    });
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
      const image = new Image(asked, isTransposed);
      const [{ owner }, { densityPerTexel }] = [pool, encoding];
      let done = 0;

      async function work(queue: typeof strips): Promise<void> {
        for (let next = queue.shift(); next; next = queue.shift()) {
          for (let { strip } = next; strip.height > 0;) {
            castSignal.throwIfAborted();
            const piece = await next.worker.call('cast', { owner, index: next.index, densityPerTexel, job, strip });
            image.add(strip, piece);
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
