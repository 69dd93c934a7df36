import { channelsOf, integers, type Bytes, type Image } from './picture.js';

/** Little-endian float32, with no header. The top row comes first. */
export function encodeRaw(image: Image<Float32Array>): Bytes {
  channelsOf(image, [1]);
  const { buffer, byteOffset, length } = image.data;
  return integers(4, 'little', new Uint32Array(buffer, byteOffset, length));
}
