import { integers, join, utf8, type Bytes, type PixelImage } from './image.js';
import { encodeRaw } from './raw.js';

const [SHORT, LONG, RATIONAL] = [3, 4, 5];
/** The header (8 bytes) and the two resolutions (8 each) come before the pixels; the directory comes after them. */
const PIXELS_AT = 24;

/** Pixels a centimetre, as a fraction of two 32-bit integers. */
function resolution(pixelMm: number): number[] {
  const unit = pixelMm < 400 ? 1e7 : 1e3;
  return [10 * unit, Math.max(1, Math.round(pixelMm * unit))];
}

/** An uncompressed TIFF 6.0 of 32-bit floats, in one strip. */
export function encodeTiff(image: PixelImage<Float32Array>): Bytes {
  const { width, height, pixelSize } = image;
  const pixels = encodeRaw(image);
  const entries = [
    [256, LONG, width],
    [257, LONG, height],
    [258, SHORT, 32], // BitsPerSample
    [259, SHORT, 1], // Compression: none
    [262, SHORT, 1], // PhotometricInterpretation: zero is black
    [273, LONG, PIXELS_AT], // StripOffsets
    [277, SHORT, 1], // SamplesPerPixel
    [278, LONG, height], // RowsPerStrip
    [279, LONG, pixels.length], // StripByteCounts
    [282, RATIONAL, 8], // XResolution
    [283, RATIONAL, 16], // YResolution
    [296, SHORT, pixelSize ? 3 : 1], // ResolutionUnit: the centimetre, or none
    [339, SHORT, 3], // SampleFormat: IEEE float
  ];
  return join([
    utf8('II*\0'),
    integers(4, 'little', [PIXELS_AT + pixels.length, ...(pixelSize?.flatMap(resolution) ?? [1, 1, 1, 1])]),
    pixels,
    integers(2, 'little', [entries.length]),
    ...entries.flatMap(([tag, type, value]) => [integers(2, 'little', [tag, type]), integers(4, 'little', [1, value])]),
    new Uint8Array(4),
  ]);
}
