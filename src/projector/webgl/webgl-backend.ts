import type { Device, Region } from '../../gl/device.js';
import { createTarget, type Channels, type Target } from '../../gl/target.js';
import { emptyIntegrals, type Backend, type Job } from '../backend.js';
import { cutBricks } from '../bricks.js';
import { createEncoding } from '../encoding.js';
import { shifted } from '../rays.js';
import type { Survey } from '../survey.js';
import type { Integrals } from '../types.js';
import { storeBricks } from './brick-store.js';
import type { Choice } from './choose-setup.js';
import { drawPasses, type Canvas } from './draw-passes.js';

/** How much of the GPU a volume may take. */
export interface Budget {
  brickBytes: number;
  isStreaming: boolean;
}

/** Keeps targets small, and one row of pixels short enough for one draw. */
const MAX_TILE = 2048;
/** Targets grow in such steps, so that a window being resized does not allocate at each frame. */
const TARGET_STEP = 128;

function copyTile(pixels: Float32Array, tile: Region, { width, data, excess }: Integrals): void {
  for (let y = 0; y < tile.height; y++) {
    const [from, to] = [y * tile.width, (tile.y + y) * width + tile.x];
    if (!excess) data.set(pixels.subarray(from, from + tile.width), to);
    else {
      for (let x = 0; x < tile.width; x++) {
        data[to + x] = pixels[2 * (from + x)];
        excess[to + x] = pixels[2 * (from + x) + 1];
      }
    }
  }
}

/** The volume on one device. Any call may throw a `GpuFailure`, after which this is of no more use. */
export async function createWebglBackend(
  device: Device,
  survey: Survey,
  choice: Choice,
  { brickBytes, isStreaming }: Budget,
  signal: AbortSignal,
): Promise<Backend> {
  const encoding = createEncoding(choice.storage, survey);
  const limits = { maxSide: device.max3dSize, maxVoxels: brickBytes / encoding.bytesPerTexel };
  const bricks = await cutBricks(survey, limits, signal);
  const store = await storeBricks(device, bricks, { encoding, isFiltered: choice.isFiltered, isStreaming }, signal);
  const tileSize = Math.min(MAX_TILE, device.maxTargetSize);
  const kept = new Map<Channels, Target[]>();

  function targetsFor({ width, height }: Region, channels: Channels): [Target, Target] {
    const targets = kept.get(channels) ?? [];
    kept.set(channels, targets);
    if (targets.length < 2 || targets[0].width < width || targets[0].height < height) {
      const grown = (needed: number, had = 0): number =>
        Math.min(tileSize, Math.max(had, Math.ceil(needed / TARGET_STEP) * TARGET_STEP));
      const size = [grown(width, targets[0]?.width), grown(height, targets[0]?.height)] as const;
      for (const target of targets.splice(0)) target.dispose();
      while (targets.length < 2) targets.push(createTarget(device, ...size, channels));
    }
    return [targets[0], targets[1]];
  }

  async function castTile(job: Job, tile: Region, castSignal: AbortSignal): Promise<Float32Array> {
    const { width, height } = tile;
    const wanted = job.method ?? choice.method;
    const method = wanted === 'gjp-hardware' && !choice.isFiltered ? 'gjp-linear' : wanted;
    const raySets = job.rays.map((rays) => shifted(rays, tile.x, tile.y));
    const canvas: Canvas = { targets: targetsFor(tile, job.knee === undefined ? 1 : 2), width, height };
    canvas.targets[0].clear();
    for await (const batch of store.batches(castSignal)) {
      const passes = batch.flatMap((brick) =>
        raySets.map((rays) => ({ brick, rays, method, knee: job.knee, share: 1 / raySets.length })),
      );
      await drawPasses(device, passes, canvas, castSignal);
    }
    castSignal.throwIfAborted();
    return canvas.targets[0].read({ x: 0, y: 0, width, height });
  }

  const reasons = [...choice.reasons];
  if (device.target === 'integer')
    reasons.push('Floats cannot be drawn here, so their bits go into an integer target.');
  if (store.count > 1)
    reasons.push(`A brick may have ${device.max3dSize} voxels a side, and ${brickBytes / 2 ** 20} MiB.`);

  return {
    info: {
      backend: 'webgl2',
      device: device.name,
      storage: choice.storage,
      target: device.target,
      method: choice.method,
      bricks: store.count,
      streaming: isStreaming,
      bytes: store.bytes,
      reasons,
    },
    async cast(job, castSignal) {
      const result = emptyIntegrals(job);
      for (let y = 0; y < job.height; y += tileSize) {
        for (let x = 0; x < job.width; x += tileSize) {
          const tile = { x, y, width: Math.min(tileSize, job.width - x), height: Math.min(tileSize, job.height - y) };
          copyTile(await castTile(job, tile, castSignal), tile, result);
        }
      }
      return result;
    },
    dispose() {
      for (const target of [...kept.values()].flat()) target.dispose();
      store.dispose();
    },
  };
}
