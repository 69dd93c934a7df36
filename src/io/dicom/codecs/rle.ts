// DICOM PS3.5, annex G: one PackBits segment for each byte of a pixel, the most significant first.
import { viewOf } from '../../bytes/source.js';

const HEADER_BYTES = 64;
/** Two bytes stand for at most 128. */
const MAX_RATIO = 64;

function unpack(segment: Uint8Array, pixels: Uint8Array, first: number, stride: number): void {
  let [from, to] = [0, first];
  while (to < pixels.length && from < segment.length) {
    const code = segment[from++];
    if (code < 128) {
      const end = Math.min(segment.length, from + code + 1);
      for (; from < end && to < pixels.length; to += stride) pixels[to] = segment[from++];
    } else if (code > 128 && from < segment.length) {
      const byte = segment[from++];
      for (let left = 257 - code; left > 0 && to < pixels.length; left--, to += stride) pixels[to] = byte;
    }
  }
  if (to < pixels.length) throw new Error('a segment ends early');
}

/** The frame's pixels, little-endian. */
export function decodeRle(frame: Uint8Array, count: number, bytesPerPixel: number): Uint8Array {
  const view = viewOf(frame);
  if (frame.length < HEADER_BYTES || view.getUint32(0, true) !== bytesPerPixel)
    throw new Error('wrong number of segments');
  if (count * bytesPerPixel > frame.length * MAX_RATIO) throw new Error('too few bytes for its size');
  const pixels = new Uint8Array(count * bytesPerPixel);
  for (let i = 0; i < bytesPerPixel; i++) {
    const end = i + 1 < bytesPerPixel ? view.getUint32(8 + 4 * i, true) : frame.length;
    unpack(frame.subarray(view.getUint32(4 + 4 * i, true), end), pixels, bytesPerPixel - 1 - i, bytesPerPixel);
  }
  return pixels;
}
