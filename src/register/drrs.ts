// Batches of small DRRs of the moving body: as images for the search, and as patch moments for the refinement.
import type { Region } from '../core/image.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Pose } from '../geometry/pose.js';
import { GpuFailure } from '../gl/failure.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import type { GreyImage } from './filters.js';
import { patchMoments } from './moments.js';
import type { Level } from './pyramid.js';
import { smallDrr } from './small-drr.js';
import { createGpuDrrs } from './webgl/gpu-drrs.js';

export interface ImageRequest {
  level: Level;
  pose: Pose;
  geometry: Geometry;
}

export interface PatchRequest {
  level: Level;
  pose: Pose;
  /** The patches, in the level's pixels. */
  region: Region;
  /** The region with its border: from the source, and from the two places beside it. */
  geometries: Geometry[];
}

export interface Drrs {
  images(requests: ImageRequest[]): Promise<GreyImage[]>;
  moments(requests: PatchRequest[]): Promise<Float32Array[]>;
  dispose(): void;
}

/** All casts are sent at once, so the workers go on with the later ones while this thread sums the first. */
export function createCpuDrrs(body: PosedBody): Drrs {
  const image = ({ level, pose, geometry }: ImageRequest): Promise<GreyImage> =>
    smallDrr({ ...body, pose }, geometry, level.pixelMm);
  const moments = async ({ level, pose, region, geometries }: PatchRequest): Promise<Float32Array> =>
    patchMoments(level, region, await Promise.all(geometries.map((geometry) => image({ level, pose, geometry }))));
  return {
    images: (requests) => Promise.all(requests.map(image)),
    moments: (requests) => Promise.all(requests.map(moments)),
    dispose: () => undefined,
  };
}

/** On the body's own device. A batch in which the GPU fails is cast again the plain way, which recovers from that. */
export function createDrrs(body: PosedBody, signal?: AbortSignal): Drrs {
  const [cpu, gpu] = [createCpuDrrs(body), createGpuDrrs(body, signal)];
  async function run<T>(batch: (drrs: Drrs) => Promise<T>): Promise<T> {
    try {
      if (body.caster.gpu) return await batch(gpu);
    } catch (error) {
      if (!(error instanceof GpuFailure)) throw error;
    }
    return batch(cpu);
  }
  return {
    images: (requests) => run((drrs) => drrs.images(requests)),
    moments: (requests) => run((drrs) => drrs.moments(requests)),
    dispose: gpu.dispose,
  };
}
