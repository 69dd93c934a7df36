import { decode } from 'fast-png';
import { viewOf } from '../bytes/source.js';
import { unsupported } from '../errors.js';
import { checkPixelCount, greyOf, type DecodedImage } from './xray-image.js';

/** Of fewer than 8 bits a pixel, with each row starting on a byte. */
function unpack(packed: ArrayLike<number>, width: number, height: number, depth: number): Uint8Array {
  const rowBytes = Math.ceil((width * depth) / 8);
  return new Uint8Array(width * height).map((_, i) => {
    const bit = (i % width) * depth;
    return (packed[Math.floor(i / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  });
}

export function readPng(name: string, bytes: Uint8Array): DecodedImage {
  // The header chunk comes first. Its size is at 16, its depth at 24, and whether it is interlaced at 28.
  checkPixelCount(name, viewOf(bytes).getUint32(16), viewOf(bytes).getUint32(20));
  if (bytes[24] < 8 && bytes[28])
    throw unsupported(name, 'is an interlaced PNG of fewer than 8 bits', 'Save it without interlacing.');
  const { width, height, data, depth, channels, palette } = decode(bytes, { checkCrc: true });
  const samples = depth < 8 ? unpack(data, width, height, depth) : data;
  // A colour image may carry a palette as a mere suggestion.
  if (!palette || channels > 1) return { width, height, frames: [greyOf(samples, channels)] };
  const greys = greyOf(Uint8Array.from(palette.flatMap((colour) => colour.slice(0, 3))), 3);
  return { width, height, frames: [(samples as Uint8Array).map((index) => greys[index])] };
}
