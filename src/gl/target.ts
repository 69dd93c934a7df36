import { setTextureParameters } from 'twgl.js';
import { regionOf, type Channels, type ImageShape, type Region } from '../core/image.js';
import { createPacer } from '../core/event-loop.js';
import { createTaskQueue } from '../core/task-queue.js';
import type { Device, DrawSurface } from './device.js';
import { GpuFailure } from './failure.js';
import { fence } from './fence.js';

/** A float image on the GPU, for shaders that include target.glsl. Pass `texture` for a `Target` uniform. */
export interface Target extends DrawSurface {
  texture: WebGLTexture;
  /** Replaces the image, or a region of it: `channels` floats a pixel. */
  write(data: Float32Array, region?: Region): void;
  /** The image, or a region of it, once all earlier draws are done: `channels` floats a pixel. */
  read(region?: Region): Promise<Float32Array>;
  clear(): void;
  dispose(): void;
}

/** An image that begins at a target's pixel (0, 0). The target may be larger. */
export interface GpuImage extends ImageShape {
  device: Device;
  target: Target;
}

/** A large readback is copied in parts, between which the page has its turn. */
const PIXELS_AT_ONCE = 2 ** 18;

/** The internal format, format and type of a target's texture. */
function formatOf({ gl, target }: Device, channels: Channels): [number, number, number] {
  const kind = channels >> 1;
  return target === 'float'
    ? [[gl.R32F, gl.RG32F, gl.RGBA32F][kind], [gl.RED, gl.RG, gl.RGBA][kind], gl.FLOAT]
    : [
        [gl.R32UI, gl.RG32UI, gl.RGBA32UI][kind],
        [gl.RED_INTEGER, gl.RG_INTEGER, gl.RGBA_INTEGER][kind],
        gl.UNSIGNED_INT,
      ];
}

function copyChannels(rgba: Float32Array, to: Float32Array, channels: number): void {
  for (let from = 0, at = 0; at < to.length; from += 4) {
    for (let channel = 0; channel < channels; channel++) to[at++] = rgba[from + channel];
  }
}

/** Reads through a pixel buffer and a fence, so that the page does not wait. The buffer is kept for the next read. */
function createReader(device: Device, surface: DrawSurface, channels: Channels): Pick<Target, 'read' | 'dispose'> {
  const { gl } = device;
  const [, ownFormat, type] = formatOf(device, channels);
  // Only four channels can be read everywhere; each driver names one more format.
  const readsOwn =
    gl.getParameter(gl.IMPLEMENTATION_COLOR_READ_FORMAT) === ownFormat &&
    gl.getParameter(gl.IMPLEMENTATION_COLOR_READ_TYPE) === type;
  const [format, stride] = readsOwn ? [ownFormat, channels] : [formatOf(device, 4)[1], 4];
  let buffer: WebGLBuffer | undefined;
  const enqueue = createTaskQueue();

  async function read({ x, y, width, height }: Region): Promise<Float32Array> {
    device.throwIfLost();
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, (buffer ??= gl.createBuffer()));
    // Orphans the last read. Without that, Chrome drops its shortcut for reading back, and logs a warning each time.
    gl.bufferData(gl.PIXEL_PACK_BUFFER, width * height * stride * 4, gl.STREAM_READ);
    gl.bindFramebuffer(gl.FRAMEBUFFER, surface.framebuffer);
    gl.readPixels(x, y, width, height, format, type, 0);
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
    await fence(device);
    const data = new Float32Array(width * height * channels);
    const rgba = stride > channels && new Float32Array(4 * Math.min(width * height, PIXELS_AT_ONCE));
    const pace = createPacer();
    for (let first = 0; first < width * height; first += PIXELS_AT_ONCE) {
      const part = data.subarray(first * channels, (first + PIXELS_AT_ONCE) * channels);
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer);
      gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 4 * stride * first, rgba || part, 0, (part.length / channels) * stride);
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
      if (rgba) copyChannels(rgba, part, channels);
      await pace();
      device.throwIfLost();
    }
    // A draw or read that fails leaves zeros. Only then is it worth waiting for the driver's answer.
    if (!data.some(Boolean)) device.checkDraws();
    return data;
  }

  return {
    read: (region = regionOf(surface)) => enqueue(() => read(region)),
    dispose: device.own(() => gl.deleteBuffer(buffer ?? null)),
  };
}

export function createTarget(device: Device, width: number, height: number, channels: Channels): Target {
  const { gl } = device;
  const [internalFormat, format, type] = formatOf(device, channels);
  device.throwIfLost();
  const texture = gl.createTexture();
  const framebuffer = gl.createFramebuffer();
  const release = device.own(() => {
    gl.deleteFramebuffer(framebuffer);
    gl.deleteTexture(texture);
  });
  try {
    device.checked(`a target of ${width} × ${height}`, () => {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texStorage2D(gl.TEXTURE_2D, 1, internalFormat, width, height);
      setTextureParameters(gl, texture, { minMag: gl.NEAREST, wrap: gl.CLAMP_TO_EDGE });
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    });
    if (gl.checkFramebufferStatus(gl.FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) {
      device.throwIfLost();
      throw new GpuFailure('driver', `The GPU cannot draw into a ${device.target} target.`);
    }
  } catch (error) {
    release();
    throw error;
  }
  const surface = { framebuffer, width, height };
  const reader = createReader(device, surface, channels);
  return {
    ...surface,
    texture,
    read: reader.read,
    write(data, region = regionOf(surface)) {
      const pixels = type === gl.FLOAT ? data : new Uint32Array(data.buffer, data.byteOffset, data.length);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texSubImage2D(gl.TEXTURE_2D, 0, region.x, region.y, region.width, region.height, format, type, pixels);
    },
    clear() {
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      if (type === gl.FLOAT) gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 0]);
      else gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
    },
    dispose() {
      reader.dispose();
      release();
    },
  };
}
