// The frames of a DICOM SEG as runs: PS3.3, section C.8.20.2.
import { LabelEncoder } from '../../volume/labels/encoder.js';
import { RunWriter } from '../../volume/labels/runs.js';
import { withReader } from '../bytes/reader.js';
import { after } from '../bytes/source.js';
import { createDecoders } from '../dicom/decoders.js';
import type { DicomImage } from '../dicom/instance.js';
import { checkImage, readFrames } from '../dicom/pixels.js';
import { corrupt, unsupported } from '../errors.js';
import type { Assets } from '../loader/assets.js';

/** Takes the runs of each label in one frame. */
type VisitFrame = (index: number, labels: Map<number, Uint32Array>) => void;

/** The runs of ones among `count` bits from bit `first` on. A byte's lowest bit comes first. */
function runsOfBits(bytes: Uint8Array, first: number, count: number, rowLength: number): Uint32Array {
  const writer = new RunWriter(rowLength);
  let start = -1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === (start < 0 ? 0 : 255)) continue;
    for (let bit = 0; bit < 8; bit++) {
      const pixel = 8 * at + bit - first;
      const isSet = pixel >= 0 && pixel < count && (byte >> bit) & 1;
      if (isSet && start < 0) start = pixel;
      else if (!isSet && start >= 0) {
        writer.add(start, Math.min(pixel, count));
        start = -1;
      }
    }
  }
  if (start >= 0) writer.add(start, count);
  return writer.finish();
}

function readBitFrames(
  { source, offset, length, rows, columns, frames }: DicomImage,
  visit: VisitFrame,
): Promise<void> {
  if (length === undefined)
    throw unsupported(source.name, 'has compressed frames of one bit a pixel', 'Export it uncompressed.');
  const count = rows * columns;
  const [packedBytes, paddedBytes] = [Math.ceil((frames.length * count) / 8), frames.length * Math.ceil(count / 8)];
  if (length < packedBytes) throw corrupt(source.name, 'has fewer pixels than its header declares');
  // The bits run straight across frames, but some writers start each frame on a byte. Their length gives them away.
  const isPadded = length >= paddedBytes && length > packedBytes + (packedBytes % 2);
  const stride = isPadded ? 8 * Math.ceil(count / 8) : count;
  return withReader(after(source, offset), false, async (reader) => {
    let shared = 0;
    for (const index of frames.keys()) {
      const first = (index * stride) % 8;
      const bytes = new Uint8Array(Math.ceil((first + count) / 8));
      bytes[0] = shared;
      await reader.fill(bytes.subarray(first ? 1 : 0));
      shared = bytes.at(-1)!;
      visit(index, new Map([[1, runsOfBits(bytes, first, count, columns)]]));
    }
  });
}

/** `labelOf` gives the label that a stored number stands for, or 0. A set bit is label 1. */
export async function readSegFrames(
  image: DicomImage,
  assets: Assets,
  labelOf: (stored: number) => number,
  visit: VisitFrame,
): Promise<void> {
  if (image.bitsAllocated === 1) return readBitFrames(image, visit);
  checkImage(image);
  const decoders = createDecoders(assets, image.rows * image.columns * image.frames.length);
  const all = new Map(image.frames.map((_, index) => [index, index]));
  await readFrames(image, all, decoders, {}, (index, samples) => {
    const encoder = new LabelEncoder(image.columns, labelOf);
    encoder.write(samples);
    visit(index, encoder.finish());
  }).finally(decoders.stop);
}
