import type { ImageShape } from '../core/image.js';
import type { Device } from './device.js';
import { createTarget, type GpuImage, type Target } from './target.js';

/** Targets grow in such steps, so that a window being resized does not allocate at each frame. */
const STEP = 64;

/** Targets by name. Allocating waits for the driver, so they only ever grow, and a smaller image takes a corner. */
export class TargetCache {
  private device?: Device;
  private readonly targets = new Map<string, Target>();

  /** The image keeps its pixels for as long as it is asked for with the same device and shape. */
  get(device: Device, name: string, { width, height, channels }: ImageShape): GpuImage {
    if (device !== this.device) this.dispose();
    this.device = device;
    const key = `${name} ${channels}`;
    let target = this.targets.get(key);
    if (!target || target.width < width || target.height < height) {
      const grown = (needed: number, had = 0): number =>
        Math.min(device.maxTargetSize, Math.max(had, Math.ceil(needed / STEP) * STEP));
      target?.dispose();
      this.targets.delete(key);
      target = createTarget(device, grown(width, target?.width), grown(height, target?.height), channels);
      this.targets.set(key, target);
    }
    return { device, target, width, height, channels };
  }

  dispose(): void {
    for (const target of this.targets.values()) target.dispose();
    this.targets.clear();
  }
}
