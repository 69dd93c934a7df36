// Animated GIF. Each frame has a palette of its own and is encoded alone, so no picture need be kept for a later one.
import { applyPalette, GIFEncoder, quantize } from 'gifenc/dist/gifenc.esm.js';
import { channelsOf, type Bytes, type PixelImage } from './image.js';

/** Grey or RGBA. */
type BytePicture = PixelImage<Uint8Array | Uint8ClampedArray>;

export interface Timing {
  frameCount: number;
  /** Frames a second. */
  frameRate: number;
}

/** Browsers take a delay below 0.02 s as 0.1 s. */
export const MAX_GIF_FRAME_RATE = 50;
/** In a frame with colour, the greys get half of the palette, which keeps each within one level. */
const GREYS_BESIDE_COLORS = 128;

const greyRamp = (count: number): number[][] =>
  Array.from({ length: count }, (_, k) => new Array<number>(3).fill(Math.round((255 * k) / (count - 1))));

/** The library's quantizer sees five bits of a channel, which would band a radiograph, so it gets only the colours. */
function indexColors(picture: BytePicture): { indices: Uint8Array; palette: number[][] } {
  const { data } = picture;
  if (channelsOf(picture, [1, 4]) === 1) return { indices: new Uint8Array(data), palette: greyRamp(256) };
  const indices = new Uint8Array(data.length / 4);
  const colored: number[] = [];
  for (let i = 0, at = 0; i < indices.length; i++, at += 4) {
    indices[i] = data[at];
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) colored.push(i);
  }
  if (!colored.length) return { indices, palette: greyRamp(256) };

  const colors = new Uint8Array(4 * colored.length).map((_, k) => data[4 * colored[k >> 2] + (k & 3)]);
  const palette = [...greyRamp(GREYS_BESIDE_COLORS), ...quantize(colors, 256 - GREYS_BESIDE_COLORS)];
  for (let i = 0; i < indices.length; i++) indices[i] = Math.round((indices[i] * (GREYS_BESIDE_COLORS - 1)) / 255);
  applyPalette(colors, palette).forEach((entry, k) => (indices[colored[k]] = entry));
  return { indices, palette };
}

/** One frame's part of a GIF that loops. The parts of frames of one size, joined in order, are the file. */
export function encodeGifFrame(picture: BytePicture, index: number, { frameCount, frameRate }: Timing): Bytes {
  const { indices, palette } = indexColors(picture);
  // Delays are whole hundredths of a second. Rounding each frame's start keeps the errors from adding up.
  const startOf = (frame: number): number => 10 * Math.round((100 * frame) / frameRate);
  const delay = startOf(index + 1) - startOf(index);
  const encoder = GIFEncoder({ auto: false, initialCapacity: indices.length });
  if (index === 0) encoder.writeHeader();
  encoder.writeFrame(indices, picture.width, picture.height, { palette, delay, first: index === 0 });
  if (index === frameCount - 1) encoder.finish();
  return encoder.bytes();
}
