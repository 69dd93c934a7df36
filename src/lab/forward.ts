// The product's ray shaders, over float32 voxels that the lab keeps on the GPU.
import { regionOf } from '../core/image.js';
import type { Vec3 } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Grid } from '../geometry/views.js';
import type { Device } from '../gl/device.js';
import type { Draw } from '../gl/draws.js';
import { GpuFailure } from '../gl/failure.js';
import type { Target } from '../gl/target.js';
import { createTexture3d, type Texture3d } from '../gl/texture-3d.js';
import type { Hull } from '../projector/hull.js';
import { oversampled, raysOf } from '../projector/rays.js';
import type { Method } from '../projector/types.js';
import { linkRayShader } from '../projector/webgl/draw-rays.js';

export interface GpuVolume extends Grid {
  /** From `createVoxels`. */
  texture: WebGLTexture;
  hull: Hull;
}

export interface Model {
  method: Method;
  oversampling: number;
}

export function checkVoxelsFit({ max3dSize }: Device, dims: Vec3): void {
  if (Math.max(...dims) + 2 <= max3dSize) return;
  throw new GpuFailure('memory', `The GPU holds at most ${max3dSize - 2} voxels a side, so not ${dims.join(' × ')}.`);
}

/** Zeroed voxels, with a border of one texel on every side that must stay empty. */
export function createVoxels(device: Device, dims: Vec3, isFiltered = false): Texture3d {
  checkVoxelsFit(device, dims);
  return createTexture3d(device, 'R32F', dims.map((count) => count + 2) as Vec3, isFiltered);
}

/** The draws of one projection. The two targets take turns; the result is in the one that ends up first in `pair`. */
export type ForwardModel = (volume: GpuVolume, geometry: Geometry, pair: Target[]) => Generator<Draw>;

export async function linkForwardModel(device: Device, { method, oversampling }: Model): Promise<ForwardModel> {
  const [first, later] = await Promise.all(
    [false, oversampling > 1].map((adds) => linkRayShader(device, { method, adds })),
  );
  return function* (volume, geometry, pair) {
    const { texture, hull, dims } = volume;
    const brick = { texture, hull, low: [-1, -1, -1] as Vec3, high: dims, densityScale: 1 };
    for (const [index, rays] of oversampled(raysOf(geometry, volume), oversampling).entries()) {
      const [target, earlier] = pair.reverse();
      const [shader, pass] = [index > 0 ? later : first, { brick, rays, share: oversampling ** -2, earlier }];
      yield { region: regionOf(target), samples: Math.max(...dims), draw: (band) => shader(pass, target, band) };
    }
  };
}
