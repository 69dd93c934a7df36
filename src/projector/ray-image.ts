// Line integrals, left on the device that cast them until somebody wants their numbers.
import { floatCount, sumPatches, regionOf, type ImageShape, type Patches } from '../core/image.js';
import { TargetCache } from '../gl/target-cache.js';
import type { GpuImage } from '../gl/target.js';

/** Memory that one cast after another uses, so that a frame allocates nothing. */
export class Workspace {
  /** A cast on the GPU overwrites the last one's image. */
  readonly targets = new TargetCache();
  /** Arrays for the CPU's workers to fill. Whoever has used up an image puts its arrays here. */
  readonly spares: Float32Array[] = [];

  dispose(): void {
    this.targets.dispose();
    this.spares.length = 0;
  }
}

/** The sum of its parts. The first channel is the integral, and a second one the excess over the knee. */
export interface RayImage extends ImageShape {
  parts: (GpuImage | Patches)[];
  /** What it was cast in. Such an image's arrays may be handed on to a worker, once. */
  workspace?: Workspace;
  /** Whether `allowsDraft` was made use of. */
  isDraft?: boolean;
}

export const isOnGpu = (part: GpuImage | Patches): part is GpuImage => 'target' in part;

/** The parts in the page's memory. */
export function readParts({ parts }: RayImage): Promise<Patches[]> {
  const read = async (part: GpuImage): Promise<Patches> => ({
    regions: [regionOf(part)],
    data: await part.target.read(regionOf(part)),
  });
  return Promise.all(parts.map((part) => (isOnGpu(part) ? read(part) : part)));
}

/** The pixels, in an array that is the caller's to keep. */
export async function readPixels(image: RayImage): Promise<Float32Array> {
  const parts = await readParts(image);
  if (parts.length === 1 && isOnGpu(image.parts[0])) return parts[0].data;
  const sum = { ...image, data: new Float32Array(floatCount(image)) };
  sumPatches(sum, parts);
  return sum.data;
}
