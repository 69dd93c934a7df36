import backproject from '../../../glsl/lab/backproject.frag.glsl';
import sliceShader from '../../../glsl/lab/slice.frag.glsl';
import { affineOf, compose, invert } from '../../core/vec.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Device, DrawSurface, Uniforms } from '../../gl/device.js';
import { GpuFailure } from '../../gl/failure.js';
import { createTarget, type Target } from '../../gl/target.js';
import { packHull } from '../../projector/hull.js';
import type { Draw } from '../../gl/draws.js';
import { createVoxels, type GpuVolume } from '../forward.js';
import type { Grid } from '../../geometry/views.js';
import { rayAt } from '../rays.js';
import type { Keep } from '../with-gpu.js';

/** The volume that SART improves, on the GPU. It starts at 0. */
export interface Estimate {
  current(): GpuVolume;
  /** Adds to each voxel the correction at its shadow. */
  backproject(geometry: Geometry, corrections: Target): Generator<Draw>;
  readInto(data: Float32Array, signal?: AbortSignal): Promise<void>;
}

function shadowUniforms(geometry: Geometry, { indexToWorld }: Grid): Uniforms {
  const { source, u, v, width, height } = geometry;
  const { point, direction, to } = rayAt(geometry, -1, -1);
  const worldToShadow = invert(affineOf(u, v, direction, source ?? point));
  // A parallel beam does not magnify: all of it lies at depth 1.
  if (!source) [worldToShadow[2], worldToShadow[6], worldToShadow[10], worldToShadow[14]] = [0, 0, 0, 1];
  const texelToIndex = affineOf([1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, -1]);
  return {
    texelToShadow: compose(worldToShadow, compose(indexToWorld, texelToIndex)),
    maxDepth: 1 + to,
    lastCorrection: [width + 1, height + 1],
  };
}

/** A framebuffer whose colour attachments are `count` slices of the texture, from `first` on. */
function attachSlices(
  device: Device,
  keep: Keep,
  texture: WebGLTexture,
  first: number,
  count: number,
): WebGLFramebuffer {
  const { gl } = device;
  const framebuffer = gl.createFramebuffer();
  keep({ dispose: device.own(() => gl.deleteFramebuffer(framebuffer)) });
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  const attachments = Array.from({ length: count }, (_, i) => gl.COLOR_ATTACHMENT0 + i);
  attachments.forEach((attachment, i) => gl.framebufferTextureLayer(gl.FRAMEBUFFER, attachment, texture, 0, first + i));
  gl.drawBuffers(attachments);
  if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE) return framebuffer;
  device.throwIfLost();
  throw new GpuFailure('driver', 'The GPU cannot draw into the slices of a float32 volume.');
}

/** Two textures take turns, since a draw cannot read what it writes, and iOS cannot blend floats. */
export async function createEstimate(device: Device, keep: Keep, grid: Grid): Promise<Estimate> {
  const { gl } = device;
  const [width, height, depth] = grid.dims;
  const perDraw = gl.getParameter(gl.MAX_DRAW_BUFFERS) >= 8 ? 8 : 4;
  const [program, sliceProgram] = await Promise.all([
    device.program(backproject, perDraw === 8 ? ['EIGHT_SLICES'] : []),
    device.program(sliceShader),
  ]);
  const hull = packHull([]);
  const copies = [0, 1].map(() => {
    const { texture } = keep(createVoxels(device, grid.dims));
    const slabs: (DrawSurface & { firstSlice: number })[] = [];
    for (let z = 0; z < depth; z += perDraw) {
      const framebuffer = attachSlices(device, keep, texture, z + 1, Math.min(perDraw, depth - z));
      slabs.push({ framebuffer, width: width + 2, height: height + 2, firstSlice: z + 1 });
    }
    return { texture, slabs };
  });

  return {
    current: () => ({ ...grid, texture: copies[0].texture, hull }),
    *backproject(geometry, corrections) {
      const shared = { ...shadowUniforms(geometry, grid), volume: copies[0].texture, corrections: corrections.texture };
      const region = { x: 1, y: 1, width, height };
      for (const slab of copies[1].slabs) {
        const uniforms = { ...shared, firstSlice: slab.firstSlice };
        yield { region, samples: perDraw, draw: (band) => device.draw(program, uniforms, slab, band) };
      }
      copies.reverse();
    },
    async readInto(data, signal) {
      const target = keep(createTarget(device, width, height, 1));
      for (let slice = 0; slice < depth; slice++) {
        signal?.throwIfAborted();
        device.draw(sliceProgram, { volume: copies[0].texture, slice }, target);
        data.set(await target.read(), slice * width * height);
      }
    },
  };
}
