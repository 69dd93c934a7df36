import { refuseOption, SkiagramError } from '../core/error.js';
import type { TaskOptions } from '../core/progress.js';
import { withWorker } from '../core/worker-client.js';
import { createVolume } from '../volume/create-volume.js';
import { MAX_VOXELS, type Volume } from '../volume/volume.js';
import { phantomIndexToWorld } from './shepp-logan-shapes.js';
import type { SheppLoganTasks } from './shepp-logan-worker.js';
import url from './shepp-logan-worker.ts?standalone';

/**
 * The modified 3D Shepp-Logan phantom on size³ voxels, each the mean of 5³ samples. It fills a cube of 256 mm about
 * the origin. The skull's density is 1 and the brain's 0.2.
 */
export async function sheppLogan(size: number, options: TaskOptions = {}): Promise<Volume> {
  if (!Number.isInteger(size) || size < 1) {
    refuseOption("The phantom's size must be a positive integer.");
  }
  if (size ** 3 > MAX_VOXELS) {
    throw new SkiagramError('too-large', `A phantom of ${size}³ voxels is too large: the most is 1024³.`);
  }
  const data = await withWorker<SheppLoganTasks, Float32Array>(url, options, (worker) =>
    worker.call('rasterize', size, { onProgress: options.onProgress }),
  );
  const grid = { dims: [size, size, size], indexToWorld: phantomIndexToWorld(size) };
  return { ...createVolume({ data, ...grid, unit: 'relative' }), description: 'Shepp-Logan phantom' };
}
