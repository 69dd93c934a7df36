import { refuseOption, SkiagramError } from '../../core/error.js';
import { createPacer } from '../../core/event-loop.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Vec3 } from '../../core/vec.js';
import { checkGeometry } from '../../geometry/check-geometry.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Device } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import { METHODS, type Method, type Projection } from '../../projector/types.js';
import { createVolume, type VolumeInit } from '../../volume/create-volume.js';
import { MAX_VOXELS, type Volume } from '../../volume/volume.js';
import { checkCount } from '../check-count.js';
import { sendDraws, type Draw } from '../../gl/draws.js';
import { checkVoxelsFit } from '../forward.js';
import { withGpu } from '../with-gpu.js';
import { createCorrector } from './corrector.js';
import { createEstimate } from './estimate.js';
import { viewOrder } from './view-order.js';

type WithoutVoxels<T> = T extends unknown ? Omit<T, 'data' | 'unit'> : never;

/** Where the voxels lie, as `createVolume` takes it. A `Volume` will do. */
export type SartGrid = WithoutVoxels<VolumeInit>;

export interface SartOptions extends TaskOptions {
  /** Passes over all views. By default 10. */
  iterations?: number;
  /** The share of each view's correction that is applied: above 0 and below 2. By default 0.3. */
  relaxation?: number;
  /** The forward model. By default `gjp-linear`, which also stands in for `gjp-hardware`. */
  method?: Method;
  /** The forward model's n × n rays a pixel. From 1, the default, to 16. */
  oversampling?: number;
}

function emptyVolume(grid: SartGrid): Volume {
  const count = Array.from(grid?.dims ?? []).reduce((product, n) => product * n, 1);
  // createVolume names what is wrong with any other count.
  const data = new Float32Array(count >= 1 && count <= MAX_VOXELS ? count : 0);
  return createVolume({ ...grid, data, unit: 'relative' });
}

function checkView(geometry: unknown, view: number): Geometry {
  try {
    return checkGeometry(geometry);
  } catch (cause) {
    throw new SkiagramError('invalid-geometry', `geometries[${view}]: ${(cause as Error).message}`, { cause });
  }
}

function checkProjection(projection: Projection, { width, height }: Geometry, view: number): void {
  const { data } = projection ?? {};
  if (!(data instanceof Float32Array)) refuseOption(`projections[${view}].data must be a Float32Array.`);
  if (projection.width !== width || projection.height !== height || data.length !== width * height) {
    refuseOption(`projections[${view}] must have the ${width} × ${height} pixels of its geometry.`);
  }
  for (let i = 0; i < data.length; i++) {
    if (!Number.isFinite(data[i]))
      refuseOption(`projections[${view}] has ${data[i]} at pixel ${i % width}, ${Math.floor(i / width)}.`);
  }
}

/** Throws if the device's stated abilities rule SART out. */
export function checkSartDevice(device: Device, dims: Vec3): void {
  if (device.target !== 'float') {
    throw new GpuFailure('driver', 'The GPU cannot draw into float32 textures (EXT_color_buffer_float).');
  }
  checkVoxelsFit(device, dims);
}

/**
 * Reconstructs densities from line integrals (∫ρ dl in millimetres) by the simultaneous algebraic reconstruction
 * technique, from zero and with no regularisation. `projections[i]` is the view `geometries[i]`. Needs WebGL2.
 */
export async function sart(
  projections: readonly Projection[],
  geometries: readonly Geometry[],
  grid: SartGrid,
  options: SartOptions = {},
): Promise<Volume> {
  const { iterations = 10, relaxation = 0.3, method = 'gjp-linear', oversampling = 1, signal, onProgress } = options;
  checkCount('iterations', iterations, 100_000);
  checkCount('oversampling', oversampling, 16);
  if (!(Number.isFinite(relaxation) && relaxation > 0 && relaxation < 2))
    refuseOption('relaxation must be above 0 and below 2.');
  if (!METHODS.includes(method)) refuseOption(`method must be one of ${METHODS.join(', ')}.`);
  if (
    !Array.isArray(projections) ||
    !Array.isArray(geometries) ||
    !geometries.length ||
    projections.length !== geometries.length
  ) {
    refuseOption('projections and geometries must be lists of the same length, with at least one view.');
  }
  const views = Array.from(geometries, checkView);
  const volume = emptyVolume(grid);
  const pause = createPacer(signal);
  for (const [view, geometry] of views.entries()) {
    await pause();
    checkProjection(projections[view], geometry, view);
  }
  const model = { method: method === 'gjp-hardware' ? 'gjp-linear' : method, oversampling } as const;

  return withGpu('SART', async (device, keep) => {
    checkSartDevice(device, volume.dims);
    const estimate = await createEstimate(device, keep, volume);
    const corrector = keep(await createCorrector(device, volume, model, relaxation));
    const order = viewOrder(views.length);
    const steps = iterations * views.length;

    function* draws(): Generator<Draw> {
      for (let step = 0; step < steps; step++) {
        onProgress?.({ stage: 'reconstructing', fraction: step / steps });
        const view = order[step % views.length];
        const corrections = yield* corrector.compare(estimate.current(), views[view], projections[view].data);
        yield* estimate.backproject(views[view], corrections);
      }
    }

    await sendDraws(device, `sart ${model.method}`, draws(), { signal });
    await estimate.readInto(volume.data as Float32Array, signal);
    onProgress?.({ stage: 'reconstructing', fraction: 1 });
    return volume;
  });
}
