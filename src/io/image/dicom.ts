import type { DataSet } from 'dicom-parser';
import type { Vec2 } from '../../geometry/fields.js';
import type { Voxels } from '../../volume/volume.js';
import { withReader } from '../bytes/reader.js';
import type { Source } from '../bytes/source.js';
import { parseFile, stringOf } from '../dicom/data-set.js';
import type { Decoders } from '../dicom/decoders.js';
import { numbersOf } from '../dicom/frames.js';
import { imageOf, type DicomImage } from '../dicom/instance.js';
import { itemsOf } from '../dicom/items.js';
import { lookUp } from '../dicom/modality.js';
import { checkImage, readFrames } from '../dicom/pixels.js';
import { corrupt, unsupported } from '../errors.js';
import type { Assets } from '../loader/assets.js';
import { frameTags } from '../xray/xray-tags.js';
import { readColourFrames } from './dicom-colour.js';
import { shutterMask } from './shutter.js';
import { ADVICE, checkPixelCount, invertSamples, type DecodedImage } from './xray-image.js';

const SLICE_MODALITIES = /^(CT|MR|PT)$/;
/** Imager Pixel Spacing and an RT Image's are on the detector. Pixel Spacing may have been scaled to the patient. */
const DETECTOR_SPACINGS = ['x00181164', 'x30020011'];
/** Distance Source to Detector, and RT Image SID. */
const DISTANCES = ['x00181110', 'x30020026'];

const firstNumbers = (sets: DataSet[], tags: string[]): number[] | undefined =>
  tags.flatMap((tag) => sets.map((set) => numbersOf(set, tag))).find((all) => all.length && all.every((n) => n > 0));

async function readGreyFrames(image: DicomImage, decoders: Decoders): Promise<Voxels[]> {
  const frames: Voxels[] = [];
  const { modalityLut, isMonochrome1, bitsStored } = image;
  await readFrames(image, new Map(image.frames.map((_, k) => [k, k])), decoders, {}, (k, samples) => {
    const values = modalityLut ? lookUp(samples, modalityLut) : samples.slice();
    const isFalling = !modalityLut && image.frames[k].slope < 0;
    frames[k] = isMonochrome1 === isFalling ? values : invertSamples(values, bitsStored);
  });
  return frames;
}

export async function readDicomImage(source: Source, assets: Assets, decoders: Decoders): Promise<DecodedImage> {
  const { name } = source;
  const file = await withReader(source, true, (reader) => parseFile(reader, assets));
  const { attributes, pixels } = file;
  if (file.isDamaged) throw corrupt(name, 'is cut short or damaged: it ends before its pixels');
  if (!pixels) throw unsupported(name, 'is a DICOM file without an image', ADVICE);
  const image = imageOf(name, file, pixels);
  const modality = stringOf(attributes, 'x00080060');
  const isCapture = stringOf(attributes, 'x00080016').startsWith('1.2.840.10008.5.1.4.1.1.7');
  if (SLICE_MODALITIES.test(modality) && !isCapture && !image.frames[0].isLocalizer) {
    throw unsupported(name, `is part of a ${modality} scan, not an X-ray`, ADVICE);
  }
  const { columns: width, rows: height } = image;
  checkPixelCount(name, width, height, image.frames.length);
  checkImage(image);
  const frames = await (image.isColour
    ? readColourFrames(image, attributes, decoders)
    : readGreyFrames(image, decoders));

  const sets = frameTags(attributes, itemsOf(attributes, 'x52009230')[0]);
  const spacing = firstNumbers(sets, DETECTOR_SPACINGS);
  const pixelSize = spacing && ([spacing.at(-1), spacing[0]] as Vec2);
  return {
    width,
    height,
    frames,
    pixelSize,
    sourceToDetector: firstNumbers(sets, DISTANCES)?.[0],
    mask: shutterMask(sets, width, height, pixelSize && pixelSize[1] / pixelSize[0]),
    // A deflated file's header cannot be cut from it, but what it inflates to is a DICOM data set by itself.
    dicomHeader: new Uint8Array(attributes.byteArray.subarray(0, pixels.offset)),
  };
}
