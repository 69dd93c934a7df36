import shader from '../../../glsl/lab/correction.frag.glsl';
import { regionOf } from '../../core/image.js';
import { affineOf, column, compose, invert, length, type Vec3 } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Device, Uniforms } from '../../gl/device.js';
import { createTarget, type Target } from '../../gl/target.js';
import type { Draw } from '../../gl/draws.js';
import { linkForwardModel, type GpuVolume, type Model } from '../forward.js';
import type { Grid } from '../../geometry/views.js';
import { worldRayUniforms } from '../rays.js';
import { checkTargetSize } from '../with-gpu.js';

/** Compares a measured view with the estimate's. Its images are those of one view, so memory does not grow with views. */
export interface Corrector {
  /** Draws the estimate's projection, then what the backprojector should add, and returns the latter. */
  compare(estimate: GpuVolume, geometry: Geometry, measured: Float32Array): Generator<Draw, Target>;
  dispose(): void;
}

function boxUniforms({ dims, indexToWorld }: Grid): Uniforms {
  // Interpolation reaches one whole voxel beyond the outermost centres.
  const [x, y, z] = dims.map((count) => (count + 1) / 2);
  const boxToIndex = affineOf([x, 0, 0], [0, y, 0], [0, 0, z], dims.map((count) => (count - 1) / 2) as Vec3);
  return {
    worldToBox: invert(compose(indexToWorld, boxToIndex)),
    shortestMm: 2 * Math.max(...[0, 1, 2].map((axis) => length(column(indexToWorld, axis)))),
  };
}

export async function createCorrector(
  device: Device,
  grid: Grid,
  model: Model,
  relaxation: number,
): Promise<Corrector> {
  const [forward, program] = await Promise.all([linkForwardModel(device, model), device.program(shader)]);
  const fixed = { ...boxUniforms(grid), relaxation };
  const targets: Target[] = [];
  const dispose = (): void => targets.splice(0).forEach((target) => target.dispose());

  function targetsFor({ width, height }: Geometry): Target[] {
    if (targets[0]?.width === width && targets[0].height === height) return targets;
    dispose();
    checkTargetSize(device, width + 2, height + 2);
    while (targets.length < 3) targets.push(createTarget(device, width, height, 1));
    targets.push(createTarget(device, width + 2, height + 2, 4));
    return targets;
  }

  return {
    *compare(estimate, geometry, data) {
      const [measured, first, second, corrections] = targetsFor(geometry);
      const pair = [first, second];
      measured.write(data);
      yield* forward(estimate, geometry, pair);
      const uniforms = {
        ...fixed,
        ...worldRayUniforms(geometry),
        measured: measured.texture,
        estimated: pair[0].texture,
        detectorSize: [geometry.width, geometry.height],
      };
      yield {
        region: regionOf(corrections),
        samples: 4,
        draw: (band) => device.draw(program, uniforms, corrections, band),
      };
      return corrections;
    },
    dispose,
  };
}
