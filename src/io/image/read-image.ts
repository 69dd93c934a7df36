import { SkiagramError } from '../../core/error.js';
import { withReader } from '../bytes/reader.js';
import { readAll, type Source } from '../bytes/source.js';
import { createDecoders, type Decoders } from '../dicom/decoders.js';
import { corrupt, reasonOf, tooLarge, unsupported } from '../errors.js';
import type { ReadContext } from '../loader/candidate.js';
import { describeOther, formatOf, SNIFF_BYTES } from '../loader/sniff.js';
import { readDicomImage } from './dicom.js';
import { imageFormatOf } from './is-xray-file.js';
import { readJpeg } from './jpeg.js';
import { readPng } from './png.js';
import { readTiff } from './tiff.js';
import { ADVICE, type DecodedImage, type XrayImage } from './xray-image.js';

const MAX_FILE_BYTES = 2 ** 30;

async function decode(source: Source, { assets }: ReadContext, decoders: Decoders): Promise<DecodedImage> {
  const { name } = source;
  const head = await withReader(source, true, async (reader) => (await reader.peek(SNIFF_BYTES)).slice());
  const format = imageFormatOf(head);
  if (!format) {
    const other = formatOf(head);
    const what =
      other === 'zip' || other === 'gzip'
        ? 'is an archive, which must be unpacked first'
        : other
          ? 'is a scan'
          : describeOther(name, head);
    throw unsupported(name, what, ADVICE);
  }
  if (format === 'DICOM') return readDicomImage(source, assets, decoders);
  if (format === 'TIFF') return readTiff(source, assets.geotiff);
  const bytes = await readAll(source, MAX_FILE_BYTES, () => tooLarge(name, 'is larger than any X-ray'));
  try {
    return format === 'PNG' ? readPng(name, bytes) : await readJpeg(name, bytes, decoders);
  } catch (error) {
    throw error instanceof SkiagramError
      ? error
      : corrupt(name, `is a ${format} that is cut short or damaged (${reasonOf(error)})`);
  }
}

/** Several files are the frames of one sequence, in the order given. The first one's tags stand for all. */
export async function readImage(sources: Source[], context: ReadContext): Promise<XrayImage> {
  const decoders = createDecoders(context.assets, 1);
  const images: DecodedImage[] = [];
  try {
    for (const source of sources) {
      context.progress({ stage: 'Reading', fraction: images.length / sources.length });
      const image = await decode(source, context, decoders);
      const [{ width, height } = image] = images;
      if (!image.width || !image.height) throw corrupt(source.name, 'has no pixels');
      if (image.width !== width || image.height !== height) {
        throw unsupported(
          source.name,
          `has ${image.width} × ${image.height} pixels, but ${sources[0].name} has ${width} × ${height}`,
          'Open one X-ray, or the frames of one sequence.',
        );
      }
      images.push(image);
    }
  } finally {
    decoders.stop();
  }
  const frames = images.flatMap((image) => image.frames);
  return { ...images[0], name: sources[0].name, data: frames[0], frames, warnings: images[0].warnings ?? [] };
}
