// What NIfTI, NRRD and MetaImage share: a header, then a block of numbers.
import type { Vec3 } from '../../core/vec.js';
import { hasVolume } from '../../volume/create-volume.js';
import type { Volume, Voxels, Warning } from '../../volume/volume.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, type Source } from '../bytes/source.js';
import type { ReadContext } from '../loader/candidate.js';
import { corrupt, cutShort, notAVolume, overflows } from '../errors.js';
import { finishVolume } from './finish-volume.js';
import { loadSampleKernel } from './sample-kernel.js';
import { bytesPerSample, samplesOf, type SampleType } from './samples.js';
import { readTextSamples } from './text-samples.js';
import { checkVoxelCount, isIdentity, VoxelStore, type Rescale } from './voxel-store.js';

export interface Raster {
  dims: Vec3;
  /** Numbers stored together for each voxel. The first is read. */
  channels: number;
  /** Volumes stored one after another. The first is read. */
  volumes: number;
  type: SampleType;
  isBigEndian: boolean;
  isText?: boolean;
  /** Whether the numbers are a compressed stream of their own, in which nothing else belongs. */
  isCompressed?: boolean;
  rescale?: Rescale;
  indexToWorld: number[];
  warnings: Warning[];
  /** The names of the files that hold the numbers, in equal shares; none if they follow the header. */
  dataFiles: string[];
  /** From such a file, or the header's own, to its numbers, of which there are `bytes` bytes. */
  locate(file: Source, bytes: number): Source | Promise<Source>;
}

/** A raster, and the files that hold it. */
export interface RasterFile {
  name: string;
  raster: Raster;
  /** The file that starts with its header, without any gzip. A TIFF stack has none. */
  header?: Source;
  /** Gives the file of `raster.dataFiles[index]`, or the header's own. */
  dataFile(index: number): Promise<Source>;
}

const BLOCK_SAMPLES = 2 ** 17;
const MAX_SKIPPED_BYTES = 2 ** 28;

/** Skips `offset` bytes or, if that is −1, all but the last `bytes`. */
export async function skipTo(source: Source, offset: number, bytes: number): Promise<Source> {
  if (offset === -1) {
    let size = source.size ?? (await source.ranges?.size());
    if (size === undefined) {
      size = 0;
      for await (const chunk of source.open()) {
        if ((size += chunk.length) > bytes + MAX_SKIPPED_BYTES) throw overflows(source.name);
      }
    }
    if (size < bytes) throw cutShort(source.name);
    offset = size - bytes;
  }
  if (!Number.isInteger(offset) || offset < 0 || (!source.ranges && offset > MAX_SKIPPED_BYTES)) {
    throw corrupt(source.name, `is said to have its voxels at byte ${offset}, which cannot be`);
  }
  return after(source, offset);
}

export const flatImage = (name: string, dims: number[]): Error =>
  notAVolume(name, `is a flat image of ${dims.join(' × ')}, not a volume`);

/** Refuses sizes that are no volume's. `sizes` are those of every axis, the three of space first. */
export function checkSizes(name: string, sizes: number[]): Vec3 {
  if (!sizes.length || !sizes.every((size) => Number.isInteger(size) && size > 0)) {
    throw corrupt(name, `has a header with impossible sizes (${sizes.slice(0, 8).join(' × ')})`);
  }
  const dims = sizes.slice(0, 3) as Vec3;
  checkVoxelCount(name, dims);
  if (dims.length < 3) throw flatImage(name, dims);
  return dims;
}

async function* readBinarySamples(reader: Reader, count: number, raster: Raster): AsyncIterable<Voxels> {
  const size = bytesPerSample(raster.type);
  const scratch = new Uint8Array(Math.min(count, BLOCK_SAMPLES) * size);
  for (let left = count; left > 0; left -= BLOCK_SAMPLES) {
    const bytes = scratch.subarray(0, left * size);
    await reader.fill(bytes);
    yield samplesOf(bytes, raster.type, raster.isBigEndian);
  }
}

/** Every `stride`th sample from `first` on, moved to the front. */
function keepEvery(samples: Voxels, first: number, stride: number): Voxels {
  if (stride === 1) return samples;
  let kept = 0;
  for (let i = first; i < samples.length; i += stride) samples[kept++] = samples[i];
  return samples.subarray(0, kept);
}

/** Hands the first `wanted` numbers to `visit`, a block at a time, with how many came before. It gives any warnings. */
export async function readSampleBlocks(
  { name, raster, dataFile }: RasterFile,
  wanted: number,
  visit: (block: Voxels, done: number) => void,
): Promise<Warning[]> {
  const { dims, channels, volumes, type, indexToWorld } = raster;
  if (!indexToWorld.every((value) => Math.abs(value) < 1e12) || !hasVolume(indexToWorld)) {
    throw corrupt(name, 'has a header whose spacing, directions or origin cannot be right');
  }
  const samplesPerFile = (dims[0] * dims[1] * dims[2] * channels * volumes) / Math.max(1, raster.dataFiles.length);
  if (!Number.isInteger(samplesPerFile))
    throw corrupt(name, 'lists a number of data files that does not fit its sizes');

  let [surplus, hasMoreNumbers] = [0, false];
  for (let index = 0, done = 0; done < wanted; index++) {
    const count = Math.min(samplesPerFile, wanted - done);
    const source = await raster.locate(await dataFile(index), samplesPerFile * bytesPerSample(type));
    if (source.maxSize < count * (raster.isText ? 1 : bytesPerSample(type))) throw cutShort(source.name);
    await withReader(source, false, async (reader) => {
      const blocks = raster.isText
        ? readTextSamples(reader, count, () => (hasMoreNumbers ||= count === samplesPerFile))
        : readBinarySamples(reader, count, raster);
      for await (const block of blocks) {
        visit(block, done);
        done += block.length;
      }
      if (count === samplesPerFile) surplus = await reader.finish();
    });
    if (surplus && raster.isCompressed)
      throw corrupt(source.name, `inflates to ${surplus} bytes more than ${name} declares`);
  }

  const warnings: Warning[] = [];
  // Less than a row is padding. More suggests a wrong size, type or offset, which would scramble the picture.
  if (!raster.isText && surplus >= dims[0] * bytesPerSample(type)) {
    const message = `${name} declares ${surplus} bytes fewer than its data has. If the picture is scrambled, check its header.`;
    warnings.push({ code: 'doubtful-values', message });
  }
  if (hasMoreNumbers) {
    const message = `${name} declares fewer numbers than its data has. If the picture is scrambled, check its sizes, and that no number has a decimal comma.`;
    warnings.push({ code: 'doubtful-values', message });
  }
  return warnings;
}

export async function readRaster(file: RasterFile, context: ReadContext): Promise<Volume> {
  const { name, raster } = file;
  const { dims, channels, volumes, type, indexToWorld, rescale = { slope: 1, intercept: 0 } } = raster;
  const wanted = dims[0] * dims[1] * dims[2] * channels;
  const kernel = await loadSampleKernel(wanted);
  let store: VoxelStore | undefined;
  const doubts = await readSampleBlocks(file, wanted, (block, done) => {
    const voxel = Math.ceil(done / channels);
    store ??= new VoxelStore(name, dims, type, !isIdentity(rescale) || Boolean(raster.isText), kernel);
    store.write(voxel, keepEvery(block, voxel * channels - done, channels), rescale);
    context.progress({ stage: 'Reading', fraction: (done + block.length) / wanted });
  });
  const warnings = [...raster.warnings, ...doubts];
  if (channels * volumes > 1) {
    const message = `${name} holds ${channels * volumes} volumes. Only the first is opened.`;
    warnings.push({ code: 'first-volume-only', message });
  }
  const description = name.split('/').at(-1);
  return finishVolume(name, { data: store!.data, dims, indexToWorld, warnings, description }, context);
}
