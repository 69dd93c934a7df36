import { setTextureParameters } from 'twgl.js';
import type { Vec3 } from '../core/vec.js';
import type { Device } from './device.js';

export type Storage = 'R16' | 'R16F' | 'R32F';

/** From EXT_texture_norm16. */
const R16 = 0x822a;

export interface Texture3d {
  texture: WebGLTexture;
  /** Fills a box of texels that starts at (0, 0, z). R32F takes floats; R16 and R16F take their 16 bits. */
  write(data: Uint16Array | Float32Array, size: Vec3, z?: number): void;
  dispose(): void;
}

/**
 * Allocates one level, or throws a `GpuFailure`. Pass `isFiltered` only where filtering works: a texture that is set
 * to a filter that the device lacks reads as zero, even through `texelFetch`.
 */
export function createTexture3d(device: Device, storage: Storage, size: Vec3, isFiltered: boolean): Texture3d {
  const { gl } = device;
  const formats = { R16: [R16, gl.UNSIGNED_SHORT], R16F: [gl.R16F, gl.HALF_FLOAT], R32F: [gl.R32F, gl.FLOAT] };
  const [internalFormat, type] = formats[storage];
  const what = `${size.join(' × ')} texels of ${storage}`;
  device.throwIfLost();
  const texture = gl.createTexture();
  const dispose = device.own(() => gl.deleteTexture(texture));
  try {
    device.checked(what, () => {
      gl.bindTexture(gl.TEXTURE_3D, texture);
      gl.texStorage3D(gl.TEXTURE_3D, 1, internalFormat, ...size);
      const minMag = isFiltered ? gl.LINEAR : gl.NEAREST;
      setTextureParameters(gl, texture, { target: gl.TEXTURE_3D, minMag, wrap: gl.CLAMP_TO_EDGE });
    });
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    texture,
    dispose,
    write(data, part, z = 0) {
      // Some drivers allocate at the first upload, so this can run out of memory too.
      device.checked(what, () => {
        gl.bindTexture(gl.TEXTURE_3D, texture);
        gl.texSubImage3D(gl.TEXTURE_3D, 0, 0, 0, z, ...part, gl.RED, type, data);
      });
    },
  };
}
