import type { Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import { GpuFailure } from '../../gl/failure.js';
import { createTarget } from '../../gl/target.js';
import { works } from '../../projector/webgl/trial.js';
import { circularScan } from '../circular-scan.js';
import { sendDraws, type Draw } from '../../gl/draws.js';
import { createVoxels, linkForwardModel, type ForwardModel } from '../forward.js';
import { withGpu } from '../with-gpu.js';
import { countReads, cylinderHull, cylinderIndexToWorld, uploadCylinder } from './cylinder.js';
import { LABELS, VARIANTS, type Setup } from './setup.js';

export const TIMED = ['dda', 'dda-2x2', 'gjp-linear', 'gjp-hardware'] as const;
export type Timed = (typeof TIMED)[number];

export interface Timing {
  /** For one view. */
  ms: number;
  /** Voxels read × 4 bytes, over that time. */
  gbPerSecond: number;
}

export interface SpeedStudy {
  device: string;
  size: number;
  views: number;
  /** Null for `gjp-hardware` where float32 is not filtered. */
  timings: Partial<Record<Timed, Timing | null>>;
}

/** The paper's third experiment. The clock runs from an idle GPU until the last view's pixels have been read back. */
export function studySpeed(
  { size, views, signal, onProgress }: Setup,
  variants: readonly Timed[] = TIMED,
): Promise<SpeedStudy> {
  const scan = circularScan(size, views);
  return withGpu('The speed table', async (device, keep) => {
    const isFiltered = await works(device, { storage: 'R32F', method: 'gjp-hardware' });
    if (!isFiltered && !(await works(device, { storage: 'R32F', method: 'gjp-linear' }))) {
      throw new GpuFailure('driver', 'Float32 voxels gave wrong numbers in a test draw.');
    }
    const dims: Vec3 = [size, size, size];
    const voxels = keep(createVoxels(device, dims, isFiltered));
    await uploadCylinder(voxels, size, signal);
    const volume = {
      texture: voxels.texture,
      dims,
      indexToWorld: cylinderIndexToWorld(size),
      hull: cylinderHull(size),
    };
    const pair = [0, 1].map(() => keep(createTarget(device, size, size, 1)));
    const reads = await countReads(scan, size, signal);

    function* draws(variant: Timed, forward: ForwardModel, list: Geometry[]): Generator<Draw> {
      for (const [view, geometry] of list.entries()) {
        onProgress?.({ stage: LABELS[variant], fraction: view / views });
        yield* forward(volume, geometry, pair);
        // A tiling GPU skips a draw that a later one in the same batch covers.
        device.gl.flush();
      }
    }

    async function time(variant: Timed): Promise<Timing> {
      const forward = await linkForwardModel(device, VARIANTS[variant]);
      async function project(list: Geometry[]): Promise<void> {
        await sendDraws(device, `timed ${variant}`, draws(variant, forward, list), { signal });
        await pair[0].read({ x: size >> 1, y: size >> 1, width: 1, height: 1 });
      }
      // Compiles the shader, and lets the batches grow to suit the device.
      await project(scan.slice(0, Math.ceil(views / 16)));
      const started = performance.now();
      await project(scan);
      const ms = (performance.now() - started) / views;
      const { method, oversampling } = VARIANTS[variant];
      return { ms, gbPerSecond: (4 * reads[method === 'dda' ? 'dda' : 'gjp'] * oversampling ** 2) / (1e6 * ms) };
    }

    const timings: SpeedStudy['timings'] = {};
    for (const variant of variants)
      timings[variant] = variant === 'gjp-hardware' && !isFiltered ? null : await time(variant);
    return { device: device.name, size, views, timings };
  });
}
