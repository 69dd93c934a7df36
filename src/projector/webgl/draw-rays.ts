import dda from '../../../glsl/projector/dda.frag.glsl';
import gjp from '../../../glsl/projector/gjp.frag.glsl';
import type { Region } from '../../core/image.js';
import type { Device, Uniforms } from '../../gl/device.js';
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
export interface RayPass {
  brick: GpuBrick;
  /** From `raysOf`, or one set from `oversampled`. */
  rays: Rays;
  /** A factor on the result, such as 1 / n² for oversampling. */
  share?: number;
  /** Another target, whose pixels are added to the result. */
  earlier?: Target;
}

export interface RayShaderOptions {
  method: Method;
  /** With it, a second channel gets the excess over this density. */
  knee?: number;
  /** Whether every pass has an `earlier`. */
  adds?: boolean;
}

/** Draws a pass into the target, or into a region of it. The target's pixel (0, 0) is the top left one of the rays. */
export type RayShader = (pass: RayPass, target: Target, region?: Region) => void;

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

export async function linkRayShader(device: Device, { method, knee, adds }: RayShaderOptions): Promise<RayShader> {
  const flags = [...FLAGS[method], ...(knee === undefined ? [] : ['EXCESS']), ...(adds ? ['ADDS'] : [])];
  const program = await device.program(method === 'dda' ? dda : gjp, flags);
  return ({ brick, rays, share = 1, earlier }, target, region) => {
    const uniforms = {
      ...rayUniforms(brick, rays),
      weight: share * brick.densityScale,
      knee: (knee ?? 0) / brick.densityScale,
      ...(earlier && { earlier: earlier.texture }),
    };
    device.draw(program, uniforms, target, region);
  };
}
