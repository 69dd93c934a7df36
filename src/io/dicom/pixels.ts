// From Pixel Data to the stored numbers of each frame: PS3.5, section 8 and annex A.4.
import type { Voxels } from '../../volume/volume.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, bytesSource, concat, hasMagic, viewOf, type Source } from '../bytes/source.js';
import { corrupt, cutShort, overflows, unsupported } from '../errors.js';
import { inParallel } from '../../core/in-parallel.js';
import type { SampleKernel } from '../raster/sample-kernel.js';
import { samplesOf, type SampleType } from '../raster/samples.js';
import { readCodestream } from './codecs/codestream.js';
import type { Decoders } from './decoders.js';
import type { DicomImage } from './instance.js';
import { keepLossyBits, keepStoredBits } from './stored-bits.js';
import { checkSyntax, isLossySyntax, PLAIN_FRAGMENTS, RLE } from './transfer-syntaxes.js';

/** Takes a frame's numbers, which are good only until it returns. */
type Deliver = (key: number, samples: Voxels) => void;

/** What is reused from file to file: room for one frame, and the kernel. Calls under way at once need one each. */
export interface Scratch {
  bytes?: Uint8Array;
  kernel?: SampleKernel;
}

const ITEM = 0xe000fffe;
const END_OF_ITEMS = 0xe0ddfffe;
const FRAME_STARTS = ['\xff\xd8\xff', '\xff\x4f\xff\x51', '\0\0\0\x0cjP  '];
const PARALLEL_FRAMES = 4;

const frameBytes = ({ rows, columns, bitsAllocated }: DicomImage): number => (rows * columns * bitsAllocated) / 8;

/** Whether a frame is one fragment of whole pixel cells. The JPEG codecs hold the stored bits alone. */
const isCellwise = ({ syntax }: DicomImage): boolean => syntax === RLE || syntax === PLAIN_FRAGMENTS;

export function sampleTypeOf({ isFloat, isSigned, bitsAllocated }: DicomImage): SampleType {
  return `${isFloat ? 'float' : isSigned ? 'int' : 'uint'}${bitsAllocated}` as SampleType;
}

/** Refuses an image that its header shows cannot be read, before anything is allocated for it. */
export function checkImage(image: DicomImage): void {
  const { source, offset, length, bitsAllocated } = image;
  if (!(image.isFloat ? [32, 64] : [8, 16, 32]).includes(bitsAllocated)) {
    throw unsupported(source.name, `packs its pixels in ${bitsAllocated} bits each`, 'Export it with 16.');
  }
  if (length === undefined) return checkSyntax(source.name, image.syntax);
  const needed = image.frames.length * frameBytes(image);
  if (offset + needed > source.maxSize) throw cutShort(source.name);
  if (length < needed) throw corrupt(source.name, 'has fewer pixels than its header declares');
}

async function readNative(
  reader: Reader,
  image: DicomImage,
  wanted: Map<number, number>,
  scratch: Scratch,
  deliver: Deliver,
): Promise<void> {
  const size = frameBytes(image);
  if (scratch.bytes?.length !== size) scratch.bytes = new Uint8Array(size);
  const { bytes } = scratch;
  for (let index = 0; index < image.frames.length; index++) {
    const key = wanted.get(index);
    await (key === undefined ? reader.skip(size) : reader.fill(bytes));
    if (key === undefined) continue;
    // Big-endian words are swapped as words, even where a pixel is half of one, or two.
    const swapsWords = image.isBigEndian && image.isWords && size % 2 === 0;
    if (swapsWords) samplesOf(bytes, 'uint16', true);
    const samples = samplesOf(bytes, sampleTypeOf(image), image.isBigEndian && !swapsWords);
    deliver(key, keepStoredBits(samples, image, image.highBit, scratch.kernel));
  }
}

/** Each frame's compressed bytes. */
async function* fragmentedFrames(reader: Reader, image: DicomImage): AsyncGenerator<Uint8Array> {
  const { name } = reader.source;
  // No codec doubles a frame; the rest allows for headers and the offset table.
  const limit = 2 * frameBytes(image) + 2 ** 20;
  let held = 0;
  async function nextItem(): Promise<Uint8Array | undefined> {
    // Some writers leave out the closing delimiter.
    if (!(await reader.peek(1)).length) return undefined;
    const header = viewOf(await reader.read(8));
    const [tag, length] = [header.getUint32(0, true), header.getUint32(4, true)];
    if (tag === END_OF_ITEMS) return undefined;
    if (tag !== ITEM) throw corrupt(name, 'has damaged compressed pixels');
    if (reader.position + length > reader.source.maxSize) throw cutShort(name);
    if (held + length > 2 * limit) throw overflows(name);
    held += length + 8;
    return reader.read(length);
  }

  const table = viewOf((await nextItem()) ?? new Uint8Array(0));
  const starts = new Set(
    Array.from({ length: table.byteLength >> 2 }, (_, i) => reader.position + table.getUint32(4 * i, true)),
  );
  const hasTable = starts.size === image.frames.length;
  let parts: Uint8Array[] = [];
  for (let at = reader.position, item; (item = await nextItem()); at = reader.position) {
    const fragment: Uint8Array = item;
    const isStart = hasTable
      ? starts.has(at)
      : isCellwise(image) || FRAME_STARTS.some((magic) => hasMagic(fragment, magic));
    if (isStart && parts.length && image.frames.length > 1) {
      yield concat(parts);
      [parts, held] = [[], fragment.length];
    }
    parts.push(fragment);
  }
  if (parts.length) yield concat(parts);
}

async function readCompressed(
  reader: Reader,
  image: DicomImage,
  wanted: Map<number, number>,
  decoders: Decoders,
  { kernel }: Scratch,
  deliver: Deliver,
): Promise<void> {
  const frames = fragmentedFrames(reader, image);
  await inParallel([...image.frames.keys()], PARALLEL_FRAMES, async (index) => {
    // A generator answers its callers in turn, so this is frame `index`.
    const { done, value } = await frames.next();
    if (done) throw corrupt(reader.source.name, 'is cut short: it has fewer frames than its header declares');
    const key = wanted.get(index);
    if (key === undefined) return;
    const samples = samplesOf(await decoders.decode(image, value), sampleTypeOf(image));
    const isLossy = (image.isLossy || isLossySyntax(image.syntax)) && !isCellwise(image);
    if (isLossy) return deliver(key, keepLossyBits(samples, image, readCodestream(value)));
    deliver(key, keepStoredBits(samples, image, isCellwise(image) ? image.highBit : image.bitsStored - 1, kernel));
  });
}

/** Reads the frames whose indexes are keys of `wanted`. It delivers each with its value there. */
export async function readFrames(
  image: DicomImage,
  wanted: Map<number, number>,
  decoders: Decoders,
  scratch: Scratch,
  deliver: Deliver,
): Promise<void> {
  const { source, offset, length } = image;
  const read = (content: Source): Promise<void> =>
    withReader(after(content, offset), false, async (reader) => {
      if (length === undefined) await readCompressed(reader, image, wanted, decoders, scratch, deliver);
      else await readNative(reader, image, wanted, scratch, deliver);
      await reader.finish();
    });
  if (!(await source.lend?.((bytes) => read(bytesSource(source.name, bytes))))) await read(source);
}
