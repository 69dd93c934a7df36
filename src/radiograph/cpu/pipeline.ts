// The look on the CPU runs in a worker, beside those that cast the rays. The page's thread only passes arrays on.
import type { Patches } from '../../core/image.js';
import { coreCount } from '../../core/cores.js';
import { readParts, type RayImage } from '../../projector/ray-image.js';
import { fitCanvas, graphInputsOf, type Pipeline } from '../pipeline.js';
import { leaseLookWorkers } from './pool.js';

/** Pipelines take the workers in turn. */
let created = 0;

export function createCpuPipeline(): Pipeline {
  const pool = leaseLookWorkers();
  const { owner } = pool;
  const worker = pool.worker(created++ % coreCount());
  /** The images of the last job, which the worker holds. */
  let held = new Map<number, RayImage>();
  const spareBytes: ArrayBuffer[] = [];

  return {
    async render(asked, { signal, isImmediate }) {
      const { job, images } = graphInputsOf(asked);
      const added = [...images].filter(([id]) => !held.has(id));
      const parts = await Promise.all(added.map(([, image]) => readParts(image)));
      signal?.throwIfAborted();
      held = images;
      const spare = isImmediate ? spareBytes.pop() : undefined;
      const movable = (k: number): Patches[] => (added[k][1].workspace ? parts[k] : []);
      const moved = added.map((_, k) => movable(k).map(({ data }) => data));
      const { bytes, window, emptied } = await worker.call(
        'render',
        { owner, job, added: added.map(([id], k) => ({ id, parts: parts[k] })), moved, spare },
        { transfer: [...moved.flat().map(({ buffer }) => buffer), ...(spare ? [spare] : [])] },
      );
      emptied.forEach((arrays, k) => added[k][1].workspace?.spares.push(...arrays));

      const { width, height } = job.size;
      return {
        width,
        height,
        present(pen) {
          fitCanvas(pen.canvas, job.size);
          pen.putImageData(new ImageData(bytes, width, height), 0, 0);
          if (isImmediate) spareBytes.push(bytes.buffer);
        },
        readBytes: async () => bytes,
        readWindow: async () => window,
        readGrey: () => worker.call('readGrey', owner),
        readIntegrals: () => worker.call('readIntegrals', owner),
      };
    },
    dispose: pool.release,
  };
}
