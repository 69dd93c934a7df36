import { join, utf8, type Bytes, type PixelImage } from './image.js';
import { encodeRaw } from './raw.js';

/** A grey portable float map. The format has the bottom row first, and a negative scale for little-endian. */
export function encodePfm(image: PixelImage<Float32Array>): Bytes {
  const { width, height } = image;
  const raw = encodeRaw(image);
  const rows = Array.from({ length: height }, (_, row) => raw.subarray(4 * width * row, 4 * width * (row + 1)));
  return join([utf8(`Pf\n${width} ${height}\n-1.0\n`), ...rows.reverse()]);
}
