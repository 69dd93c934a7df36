import { luma } from '../../core/image.js';
import type { Vec2 } from '../../geometry/fields.js';
import type { Voxels, Warning } from '../../volume/volume.js';
import { tooLarge } from '../errors.js';

/** A grey image with one frame or many. */
export interface XrayImage {
  width: number;
  height: number;
  /** The first frame: one number a pixel at the file's own depth, top row first. Higher is brighter. */
  data: Voxels;
  /** All frames, from that one on. */
  frames: Voxels[];
  /** 0 where a DICOM file's shutter or collimator hides the pixel, and 1 elsewhere. */
  mask?: Uint8Array;
  /** From DICOM's tags, in millimetres: a pixel on the detector, horizontal then vertical. */
  pixelSize?: Vec2;
  sourceToDetector?: number;
  /** A DICOM file up to its pixels, from which `imageGeometry` reads. It holds the patient's name. */
  dicomHeader?: Uint8Array;
  /** The file's name. Show it as text. */
  name: string;
  warnings: Warning[];
}

/** What a format's reader gives. */
export type DecodedImage = Omit<XrayImage, 'data' | 'name' | 'warnings'> & { warnings?: Warning[] };

const [MAX_FRAME_PIXELS, MAX_PIXELS] = [2 ** 27, 2 ** 30];

export const ADVICE = 'Open an X-ray saved as DICOM, PNG, JPEG or TIFF.';

/** Call it before anything is allocated. */
export function checkPixelCount(name: string, width: number, height: number, frames = 1): void {
  if (width * height > MAX_FRAME_PIXELS || width * height * frames > MAX_PIXELS) {
    throw tooLarge(name, `has ${frames > 1 ? `${frames} frames of ` : ''}${width} × ${height} pixels`);
  }
}

/** Swaps bright and dark in place: unsigned numbers within their `bits`, and others by their sign. */
export function invertSamples(samples: Voxels, bits = 8 * samples.BYTES_PER_ELEMENT): Voxels {
  const kind = samples[Symbol.toStringTag];
  const sum = kind.startsWith('Uint') ? 2 ** bits - 1 : kind.startsWith('Int') ? -1 : 0;
  for (let i = 0; i < samples.length; i++) samples[i] = sum - samples[i];
  return samples;
}

/** The brightness of pixels whose `channels` lie side by side: grey, with or without alpha, or RGB. */
export function greyOf<T extends Voxels>(samples: T, channels: number): T {
  if (channels === 1) return samples;
  const grey = new (samples.constructor as new (length: number) => T)(samples.length / channels);
  const half = samples[Symbol.toStringTag].startsWith('Float') ? 0 : 0.5;
  for (let i = 0, at = 0; i < grey.length; i++, at += channels) {
    grey[i] = channels < 3 ? samples[at] : luma(samples[at], samples[at + 1], samples[at + 2]) + half;
  }
  return grey;
}
