import { addPatches, floatCount, regionOf, type ImageShape, type ImageSize, type Patches } from '../core/image.js';
import type { Device } from '../gl/device.js';
import type { RayImage } from './ray-image.js';
import { shifted, type Rays } from './rays.js';
import type { Method, ProjectorInfo, Scheduling } from './types.js';

/** One projection, checked and taken into index space. With a knee, it has two channels. */
export interface Job extends ImageShape {
  /** One set for each of a pixel's rays. The result is their mean. */
  rays: Rays[];
  /** Undefined for the backend's default. */
  method?: Method;
  knee?: number;
}

/** A volume, held where its rays are cast. */
export interface Backend {
  readonly info: ProjectorInfo;
  /** Undefined on the CPU. */
  readonly gpu?: Device;
  cast(job: Job, scheduling: Scheduling & { signal: AbortSignal }): Promise<RayImage>;
  dispose(): void;
}

/** Casts a large job one tile after another, and adds each to one image in the page's memory. */
export async function castInTiles(
  job: Job,
  tile: ImageSize,
  castTile: (job: Job, shareDone: number) => Promise<Patches[]>,
): Promise<RayImage> {
  const { width, height, channels } = job;
  const image = { width, height, channels, data: new Float32Array(floatCount(job)) };
  for (let y = 0; y < height; y += tile.height) {
    for (let x = 0; x < width; x += tile.width) {
      const size = { width: Math.min(tile.width, width - x), height: Math.min(tile.height, height - y) };
      const rays = job.rays.map((set) => shifted(set, x, y));
      for (const part of await castTile({ ...job, ...size, rays }, y / height)) addPatches(image, part, x, y);
    }
  }
  return { width, height, channels, parts: [{ regions: [regionOf(image)], data: image.data }] };
}
