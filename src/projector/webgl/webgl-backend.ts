import { regionOf, type Patches } from '../../core/image.js';
import { createTaskQueue } from '../../core/task-queue.js';
import type { Device } from '../../gl/device.js';
import { sendDraws, type Draw, type DrawOptions } from '../../gl/draws.js';
import { TargetCache } from '../../gl/target-cache.js';
import type { GpuImage } from '../../gl/target.js';
import { castInTiles, type Backend, type Job } from '../backend.js';
import { cutBricks } from '../bricks.js';
import { createEncoding } from '../encoding.js';
import { readParts } from '../ray-image.js';
import { withExactRange, type VoxelStatistics } from '../statistics.js';
import { storeBricks } from './brick-store.js';
import type { ChosenSetup } from './choose-setup.js';
import { linkRayShader, type GpuBrick } from './draw-rays.js';
import { rowCosts } from './row-costs.js';

/** How much of the GPU a volume may take. */
export interface Budget {
  brickBytes: number;
  isStreaming: boolean;
}

/** An image that is read back is drawn in tiles of this side, which keeps targets small. */
const MAX_TILE = 2048;
/** An image that is to stay on the GPU does so up to this size: a little more than a screen of 4K. */
const MAX_KEPT_PIXELS = 10 * 2 ** 20;

/** The volume on one device. Any call may throw a `GpuFailure`, after which this is of no more use. */
export async function createWebglBackend(
  device: Device,
  statistics: VoxelStatistics,
  setup: ChosenSetup,
  { brickBytes, isStreaming }: Budget,
  signal: AbortSignal,
): Promise<Backend> {
  const encoding = createEncoding(setup.storage, await withExactRange(statistics, signal));
  const limits = { maxSide: device.max3dSize, maxVoxels: brickBytes / encoding.bytesPerTexel };
  const bricks = await cutBricks(statistics, limits, signal);
  const store = await storeBricks(device, bricks, { encoding, isFiltered: setup.isFiltered, isStreaming }, signal);
  const tileSide = Math.min(MAX_TILE, device.maxTargetSize);
  const tileTargets = new TargetCache();
  const enqueue = createTaskQueue();

  /** Each pass adds to the one before it, so two targets take turns. */
  async function draw(job: Job, targets: TargetCache, options: DrawOptions): Promise<GpuImage> {
    const wanted = job.method ?? setup.method;
    const method = wanted === 'gjp-hardware' && !setup.isFiltered ? 'gjp-linear' : wanted;
    const shader = await linkRayShader(device, { method, knee: job.knee, adds: true });
    options.signal?.throwIfAborted();
    const pair = ['even', 'odd'].map((name) => targets.get(device, name, job));
    // The first pass adds to zeros too: another program might round differently, and so misplace a seam.
    pair[0].target.clear();

    function* drawsOf(batch: GpuBrick[]): Generator<Draw> {
      for (const brick of batch) {
        for (const rays of job.rays) {
          const [{ target }, { target: earlier }] = pair.reverse();
          const pass = { brick, rays, share: 1 / job.rays.length, earlier };
          yield { region: regionOf(job), samples: rowCosts(pass, job), draw: (band) => shader(pass, target, band) };
        }
      }
    }

    for await (const batch of store.batches(options.signal)) await sendDraws(device, method, drawsOf(batch), options);
    options.signal?.throwIfAborted();
    return pair[0];
  }

  const reasons = [...setup.reasons];
  if (device.target === 'integer')
    reasons.push('Floats cannot be drawn here, so their bits go into an integer target.');
  if (store.count > 1)
    reasons.push(`A brick may have ${device.max3dSize} voxels a side, and ${brickBytes / 2 ** 20} MiB.`);

  return {
    gpu: device,
    info: {
      backend: 'webgl2',
      device: device.name,
      storage: setup.storage,
      target: device.target,
      method: setup.method,
      bricks: store.count,
      streaming: isStreaming,
      bytes: store.bytes,
      reasons,
    },
    async cast(job, { workspace, ...options }) {
      const { width, height, channels } = job;
      if (workspace && Math.max(width, height) <= device.maxTargetSize && width * height <= MAX_KEPT_PIXELS) {
        const run = (): Promise<GpuImage> => draw(job, workspace.targets, options);
        // A streamed volume has room for one cast's brick.
        return { width, height, channels, parts: [await (isStreaming ? enqueue(run) : run())] };
      }
      const castTile = (tile: Job): Promise<Patches[]> =>
        enqueue(async () => readParts({ ...tile, parts: [await draw(tile, tileTargets, options)] }));
      if (Math.max(width, height) <= tileSide) return { width, height, channels, parts: await castTile(job) };
      return castInTiles(job, { width: tileSide, height: tileSide }, castTile);
    },
    dispose() {
      tileTargets.dispose();
      store.dispose();
    },
  };
}
