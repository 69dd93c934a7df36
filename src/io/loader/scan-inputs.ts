import { SkiagramError } from '../../core/error.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { bytesSource, type Ranges, type Source } from '../bytes/source.js';
import { listZip } from '../containers/zip.js';
import type { ReadContext } from './candidate.js';
import { readInstance, type Instance } from '../dicom/instance.js';
import { unsupported } from '../errors.js';
import { inParallel } from '../../core/in-parallel.js';
import { readMetaImageHeader } from '../metaimage/metaimage.js';
import { readNiftiHeader } from '../nifti/nifti.js';
import { readNrrdHeader } from '../nrrd/nrrd.js';
import { flatImage, type Raster } from '../raster/read-raster.js';
import { describeOther, formatOf, isTiff, SNIFF_BYTES } from './sniff.js';

/** What one file turned out to be. `file` is as it was given; `content` is the same without any gzip. */
export type ScannedFile = { file: Source } & (
  | { raster: Raster; content: Source }
  | { instance: Instance; content: Source }
  | { tiff: Source }
  | { failure: SkiagramError }
  | { other: string }
);

const HEADER_READERS = { nifti: readNiftiHeader, nrrd: readNrrdHeader, metaimage: readMetaImageHeader };
const PARALLEL_READS = 16;
const MAX_ZIP_DEPTH = 2;
const MAX_INNER_ZIP_RATIO = 32;

/** macOS leaves a `._` twin beside each file that it copies. */
const isSystemFile = ({ name }: Source): boolean => /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$)/.test(name);

/** A zip is read from its end, so one that is itself packed must be held in memory. */
async function rangesOf(zip: Source, depth: number): Promise<Ranges> {
  if (zip.ranges) return zip.ranges;
  const { size = Infinity, packedSize = 0 } = zip;
  if (depth >= MAX_ZIP_DEPTH || size > Math.min(2 ** 30, MAX_INNER_ZIP_RATIO * packedSize)) {
    throw unsupported(zip.name, 'is a zip inside another archive', 'Unpack the outer one first.');
  }
  const bytes = new Uint8Array(size);
  await withReader(zip, false, (reader) => reader.fill(bytes));
  return bytesSource(zip.name, bytes).ranges!;
}

async function examine(file: Source, reader: Reader, context: ReadContext, depth: number): Promise<ScannedFile[]> {
  const content = reader.source;
  const head = await reader.peek(SNIFF_BYTES);
  const format = formatOf(head);
  if (format === 'gzip') {
    // Twice happens: a server compresses a .gz again, and a download keeps both layers.
    if (depth > MAX_ZIP_DEPTH) return [{ file, other: 'is compressed many times over' }];
    return withReader(inflated(content, 'gzip'), true, (inner) => examine(file, inner, context, depth + 1));
  }
  if (format === 'zip') return scanZip(content, context, depth);
  if (format === 'dicom') return [{ file, content, instance: await readInstance(reader, context.assets) }];
  if (format) {
    const raster = await HEADER_READERS[format](reader);
    if (raster.dims.includes(1) && !context.keepsFlat) throw flatImage(file.name, raster.dims);
    return [{ file, content, raster }];
  }
  if (isTiff(head)) return [{ file, tiff: content }];

  const other = describeOther(file.name, head);
  // Other files are passed over in silence, but this may be a slice that failed to copy.
  if (/\.(dcm|ima|tiff?)$/i.test(file.name)) throw unsupported(file.name, other);
  return [{ file, other }];
}

async function scanFile(file: Source, context: ReadContext, depth: number): Promise<ScannedFile[]> {
  let isReadable = false;
  try {
    return await withReader(file, true, async (reader) => {
      await reader.peek(SNIFF_BYTES);
      isReadable = true;
      return examine(file, reader, context, depth);
    });
  } catch (failure) {
    if (!(failure instanceof SkiagramError) || failure.code === 'network') throw failure;
    // An entry whose start does not inflate shows that the archive is damaged, so all of it is refused.
    if (depth > 0 && !isReadable && failure.code !== 'unsupported-format') throw failure;
    return [{ file, failure }];
  }
}

async function scanEach(
  sources: Source[],
  context: ReadContext,
  scan: (file: Source) => Promise<ScannedFile[]>,
): Promise<ScannedFile[]> {
  const files = sources.length > 1 ? sources.filter((source) => !isSystemFile(source)) : sources;
  let done = 0;
  const scanned = await inParallel(files, PARALLEL_READS, async (file) => {
    const result = await scan(file);
    if (files.length > 1) context.progress({ stage: 'Scanning', fraction: ++done / files.length });
    return result;
  });
  return scanned.flat();
}

/** A zip without a size is a download. Its headers are read as they arrive, so that only the pixels wait for its end. */
async function scanZip(zip: Source, context: ReadContext, depth: number): Promise<ScannedFile[]> {
  const scans = new Map<Source, Promise<ScannedFile[]>>();
  const scan = (file: Source): Promise<ScannedFile[]> =>
    scans.get(file) ?? scans.set(file, scanFile(file, context, depth + 1)).get(file)!;
  const options = { inflaters: context.inflaters, onArrival: zip.size === undefined ? scan : undefined };
  return scanEach(await listZip(zip.name, await rangesOf(zip, depth), options), context, scan);
}

/** Reads the header of every file, in archives too. */
export function scanInputs(sources: Source[], context: ReadContext): Promise<ScannedFile[]> {
  return scanEach(sources, context, (file) => scanFile(file, context, 0));
}
