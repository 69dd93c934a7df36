import dda from '../../../glsl/projector/dda.frag.glsl';
import gjp from '../../../glsl/projector/gjp.frag.glsl';
import type { Device, Region, Uniforms } from '../../gl/device.js';
import type { Target } from '../../gl/target.js';
import type { Brick } from '../bricks.js';
import type { Rays } from '../rays.js';
import type { Method } from '../types.js';

/**
 * A brick in a 3D texture, whose texel (0, 0, 0) is the voxel at `low`. A whole volume with its empty border has
 * low = (−1, −1, −1) and high = dims; `packHull` makes a hull. `gjp-hardware` needs a filtered texture.
 */
export interface GpuBrick extends Brick {
  texture: WebGLTexture;
  /** The density where a shader reads 1. */
  densityScale: number;
}

/** One ray a pixel through one brick. */
export interface Pass {
  brick: GpuBrick;
  /** From `raysOf`, or one set from `oversampled`. */
  rays: Rays;
  method: Method;
  /** With it, a second channel gets the excess over this density. */
  knee?: number;
  /** A factor on the result, such as 1 / n² for oversampling. */
  share?: number;
  /** Another target of the same size, whose pixels are added to the result. */
  earlier?: Target;
}

const FLAGS: Record<Method, string[]> = {
  'gjp-hardware': ['HARDWARE'],
  'gjp-linear': [],
  'gjp-spline': ['SPLINE'],
  dda: [],
};

/** What ray.glsl takes. */
export const rayUniforms = (brick: GpuBrick, rays: Rays): Uniforms => ({
  pixelToPoint: rays.point.flat(),
  pixelToDirection: rays.direction.flat(),
  reach: rays.reach,
  indexToWorld: rays.axes.flat(),
  voxels: brick.texture,
  low: brick.low,
  high: brick.high,
  hull: brick.hull,
});

/** Draws a pass into the target, or into a region of it. The target's pixel (0, 0) is the top left one of the rays. */
export function drawRays(device: Device, pass: Pass, target: Target, region?: Region): void {
  const { brick, rays, method, knee, share = 1, earlier } = pass;
  const flags = [...FLAGS[method], ...(knee === undefined ? [] : ['EXCESS']), ...(earlier ? ['ADDS'] : [])];
  const uniforms = {
    ...rayUniforms(brick, rays),
    weight: share * brick.densityScale,
    knee: (knee ?? 0) / brick.densityScale,
    ...(earlier && { earlier: earlier.texture }),
  };
  device.draw(device.program(method === 'dda' ? dda : gjp, flags), uniforms, target, region);
}
