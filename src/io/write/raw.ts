import { channelsOf, integers, type Bytes, type PixelImage } from './image.js';

/** Little-endian float32, with no header. The top row comes first. */
export function encodeRaw(image: PixelImage<Float32Array>): Bytes {
  channelsOf(image, [1]);
  const { buffer, byteOffset, length } = image.data;
  return integers(4, 'little', new Uint32Array(buffer, byteOffset, length));
}
