// The brightness of a DICOM image in colour, as screen captures of X-rays are: PS3.3, section C.7.6.3.1.2.
import type { DataSet } from 'dicom-parser';
import type { Voxels } from '../../volume/volume.js';
import { decodeRle } from '../dicom/codecs/rle.js';
import { readCodestream } from '../dicom/codecs/codestream.js';
import { bytesOf, stringOf } from '../dicom/data-set.js';
import type { Decoders } from '../dicom/decoders.js';
import type { DicomImage } from '../dicom/instance.js';
import { checkImage, readFrames } from '../dicom/pixels.js';
import { RLE } from '../dicom/transfer-syntaxes.js';
import { corrupt, unsupported } from '../errors.js';
import { decodeEightBitJpeg } from './jpeg.js';
import { greyOf } from './xray-image.js';

const REMEDY = 'Export it in grey.';

export async function readColourFrames(image: DicomImage, set: DataSet, decoders: Decoders): Promise<Voxels[]> {
  const { source, syntax, rows, columns, length, bitsAllocated } = image;
  const [count, model] = [rows * columns, stringOf(set, 'x00280004')];
  const isPlain = length !== undefined;
  if (bitsAllocated !== 8 || !/^(RGB|YBR_FULL(_422)?)$/.test(model))
    throw unsupported(source.name, `has ${model} colours of ${bitsAllocated} bits`, REMEDY);

  /** `place` says where a pixel's channel is. The first channel of YBR is the brightness. */
  function brightness(samples: Voxels, place: (pixel: number, channel: number) => number): Uint8Array {
    const channels = model === 'RGB' ? 3 : 1;
    return greyOf(
      new Uint8Array(channels * count).map((_, i) => samples[place(Math.floor(i / channels), i % channels)]),
      channels,
    );
  }
  async function decode(_: DicomImage, frame: Uint8Array): Promise<Uint8Array> {
    const isJpeg = syntax !== RLE && frame[0] === 0xff && frame[1] === 0xd8;
    try {
      // Its three segments are read as the bytes of one number, whose highest comes first.
      if (syntax === RLE) return brightness(decodeRle(frame, count, 3), (pixel, channel) => 3 * pixel + 2 - channel);
      if (isJpeg && /\.4\.5[01]$/.test(syntax)) {
        const { width, height } = readCodestream(frame);
        if (width !== columns || height !== rows) throw new Error('their size differs from the header');
        return decodeEightBitJpeg(frame, model === 'RGB');
      }
    } catch {
      throw corrupt(source.name, 'has damaged compressed pixels');
    }
    throw unsupported(source.name, 'is in colour, with a compression that is read only in grey', REMEDY);
  }

  const isHalved = model === 'YBR_FULL_422';
  const isPlanar = bytesOf(set, 'x00280006')?.some(Boolean);
  const place = (pixel: number, channel: number): number =>
    isHalved ? 2 * pixel - (pixel % 2) : isPlanar ? channel * count + pixel : 3 * pixel + channel;
  const stored = isPlain ? { ...image, columns: columns * (isHalved ? 2 : 3) } : image;
  checkImage(stored);
  const frames: Voxels[] = [];
  await readFrames(stored, new Map(image.frames.map((_, k) => [k, k])), { ...decoders, decode }, {}, (k, samples) => {
    frames[k] = isPlain ? brightness(samples, place) : samples.slice();
  });
  return frames;
}
