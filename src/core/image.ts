export interface ImageSize {
  width: number;
  height: number;
}

/** A rectangle of pixels. Row 0 is the first in memory. */
export interface Region extends ImageSize {
  x: number;
  y: number;
}

export type Channels = 1 | 2 | 4;

export interface ImageShape extends ImageSize {
  channels: Channels;
}

/** The channels of a pixel lie side by side. `data` may be longer than the image. */
export interface FloatImage extends ImageShape {
  data: Float32Array;
}

export const regionOf = ({ width, height }: ImageSize): Region => ({ x: 0, y: 0, width, height });

export const floatCount = ({ width, height, channels }: ImageShape): number => width * height * channels;

/** A copy of one channel. */
export function channelOf({ width, height, channels, data }: FloatImage, channel: number): Float32Array {
  const values = new Float32Array(width * height);
  for (let i = 0; i < values.length; i++) values[i] = data[i * channels + channel];
  return values;
}

/** An image that is a sum of rectangles, whose pixels follow each other in `data`. */
export interface Patches {
  regions: Region[];
  data: Float32Array;
}

function addRow(sums: Float32Array, to: number, data: Float32Array, from: number, length: number): void {
  for (let i = 0; i < length; i++) sums[to + i] += data[from + i];
}

/**
 * Adds patches to an image, with their origin at its pixel (left, top). `isBlank` marks the rows that are known to be
 * zero, into which a patch need only be copied, and is kept up to date.
 */
export function addPatches(
  image: FloatImage,
  { regions, data }: Patches,
  left = 0,
  top = 0,
  isBlank?: Uint8Array,
): void {
  let from = 0;
  for (const { x, y, width, height } of regions) {
    const length = width * image.channels;
    for (let row = top + y; row < top + y + height; row++, from += length) {
      const to = (row * image.width + left + x) * image.channels;
      if (isBlank?.[row]) image.data.set(data.subarray(from, from + length), to);
      else addRow(image.data, to, data, from, length);
    }
    isBlank?.fill(0, top + y, top + y + height);
  }
}

/** Makes an image the sum of all parts. */
export function sumPatches(image: FloatImage, parts: Patches[]): void {
  const isBlank = new Uint8Array(image.height).fill(1);
  image.data.fill(0);
  for (const part of parts) addPatches(image, part, 0, 0, isBlank);
}

/** A colour's brightness, by ITU-R BT.601. */
export const luma = (red: number, green: number, blue: number): number => 0.299 * red + 0.587 * green + 0.114 * blue;
