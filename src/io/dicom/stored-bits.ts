// From the cells of a frame to the numbers in their stored bits: PS3.5, section 8.1.1.
import type { Voxels } from '../../volume/volume.js';
import { isWords, type SampleKernel } from '../raster/sample-kernel.js';
import type { Codestream } from './codecs/codestream.js';
import type { DicomImage } from './instance.js';

/** Drops the bits outside Bits Stored, which may hold an overlay, and spreads the sign. */
export function keepStoredBits(
  samples: Voxels,
  { bitsStored, isSigned, isFloat }: DicomImage,
  highBit: number,
  kernel?: SampleKernel,
): Voxels {
  if (isFloat || bitsStored >= 8 * samples.BYTES_PER_ELEMENT) return samples;
  const [up, down] = [31 - highBit, 32 - bitsStored];
  if (kernel && isWords(samples)) kernel.keepBits(samples, up - 16, down - 16, isSigned);
  else if (isSigned) for (let i = 0; i < samples.length; i++) samples[i] = (samples[i] << up) >> down;
  else for (let i = 0; i < samples.length; i++) samples[i] = (samples[i] << up) >>> down;
  return samples;
}

/**
 * A codec that took signed numbers for unsigned ones may, by a small error, turn the lowest into the highest, or the
 * reverse. So where the two ends of the range touch, the patch is metal if its surroundings are bright, else padding.
 */
function unwrap(samples: Voxels, width: number, bits: number): void {
  const half = 2 ** (bits - 1);
  const edge = half - Math.min(256, half / 32);
  const seen = new Uint8Array(samples.length);
  for (let seed = 0; seed < samples.length; seed++) {
    if (seen[seed] || Math.abs(samples[seed]) < edge) continue;
    const patch = [seed];
    let [isMixed, surroundings] = [false, 0];
    seen[seed] = 1;
    for (const at of patch) {
      isMixed ||= samples[at] * samples[seed] < 0;
      for (const next of [at - width, at + width, at % width ? at - 1 : -1, (at + 1) % width ? at + 1 : -1]) {
        if (next < 0 || next >= samples.length || seen[next]) continue;
        if (Math.abs(samples[next]) < edge) surroundings += samples[next] - half / 2;
        else {
          seen[next] = 1;
          patch.push(next);
        }
      }
    }
    const end = surroundings > 0 ? half - 1 : -half;
    if (isMixed) for (const at of patch) if (samples[at] * end < 0) samples[at] = end;
  }
}

/** As `keepStoredBits`, for a lossy codec. That may overshoot the stored bits, which a mask would wrap round. */
export function keepLossyBits(samples: Voxels, image: DicomImage, { isSigned, precision }: Codestream): Voxels {
  if (!image.isSigned || isSigned) return samples;
  const hasSign = precision > image.bitsStored && samples.some((value) => value < 0);
  if (!hasSign) keepStoredBits(samples, image, image.bitsStored - 1);
  unwrap(samples, image.columns, hasSign ? precision : image.bitsStored);
  return samples;
}
