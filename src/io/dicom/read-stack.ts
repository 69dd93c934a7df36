import { groupBy } from '../../core/group-by.js';
import type { Vec3 } from '../../core/vec.js';
import { guessUnit } from '../../volume/create-volume.js';
import { emptyValue, type Volume, type Voxels, type Warning } from '../../volume/volume.js';
import type { ReadContext } from '../loader/candidate.js';
import { quote } from '../errors.js';
import { inParallel } from '../../core/in-parallel.js';
import { finishVolume } from '../raster/finish-volume.js';
import { loadSampleKernel } from '../raster/sample-kernel.js';
import { checkVoxelCount, isIdentity, VoxelStore } from '../raster/voxel-store.js';
import { createDecoders } from './decoders.js';
import { gridOf } from './grid.js';
import { lookUp, planValues } from './modality.js';
import { checkImage, readFrames, sampleTypeOf, type Scratch } from './pixels.js';
import { resample } from './resample.js';
import type { Slice } from './locations.js';
import { isLossySyntax } from './transfer-syntaxes.js';

/** Enough files under way to hide the wait for each, and to keep the decoders busy. */
const PARALLEL_FILES = 8;

async function readVoxels(
  name: string,
  slices: Slice[],
  dims: Vec3,
  paddingValue: number | undefined,
  context: ReadContext,
): Promise<Voxels> {
  const { image: first } = slices[0];
  const type = sampleTypeOf(first);
  const isRescaled = slices.some(
    (slice) => !isIdentity(slice) || slice.image.modalityLut || sampleTypeOf(slice.image) !== type,
  );
  const files = groupBy([...slices.entries()], ([, { image }]) => image);
  const offsetOf = ([[, { image }]]: (typeof files)[number]): number => image.source.offset ?? 0;
  files.sort((a, b) => offsetOf(a) - offsetOf(b));
  const voxels = slices.length * first.rows * first.columns;
  const kernel = await loadSampleKernel(voxels);
  const decoders = createDecoders(context.assets, voxels);
  let store: VoxelStore | undefined;

  try {
    let done = 0;
    // Each file under way holds a slice or two, which must stay a small share of the whole.
    const lanes = Math.min(PARALLEL_FILES, Math.ceil(slices.length / 16));
    const scratches = Array.from({ length: lanes }, (): Scratch => ({ kernel }));
    await inParallel(files, lanes, async (file, lane) => {
      const { image } = file[0][1];
      const range = paddingValue === undefined ? undefined : image.padding;
      const padding = range && { low: range[0], high: range[1], value: paddingValue! };
      const wanted = new Map(file.map(([k, slice]) => [slice.index, k]));
      await readFrames(image, wanted, decoders, scratches[lane], (k, samples) => {
        const { slope, intercept } = slices[k];
        store ??= new VoxelStore(name, dims, type, isRescaled, kernel);
        const { modalityLut } = image;
        if (!modalityLut) store.write(k * samples.length, samples, { slope, intercept, padding });
        else store.write(k * samples.length, lookUp(samples, modalityLut, padding), { slope: 1, intercept: 0 });
        context.progress({ stage: 'Reading', fraction: ++done / slices.length });
      });
    });
    return store!.data;
  } finally {
    decoders.stop();
  }
}

function warningsOf(name: string, slices: Slice[]): Warning[] {
  const warnings: Warning[] = [];
  if (slices.some(({ image }) => image.isLossy || isLossySyntax(image.syntax))) {
    warnings.push({
      code: 'lossy-compression',
      message: `${name} was compressed with loss, so its values are not exact.`,
    });
  }
  return warnings;
}

/** The volume that these slices make. They are in order, and share one grid. */
export async function readStack(
  slices: Slice[],
  description: string,
  known: Warning[],
  context: ReadContext,
): Promise<Volume> {
  const { instance, image } = slices[0];
  const name = image.frames.length > 1 ? instance.name : `The series ${quote(description)}`;
  const { indexToWorld, depth, places, warnings } = gridOf(name, slices);
  const dims: Vec3 = [image.columns, image.rows, depth];
  checkVoxelCount(name, dims);
  for (const slice of slices) checkImage(slice.image);

  const { hints, paddingValue } = planValues(slices, context);
  const data = await readVoxels(name, slices, dims, paddingValue, context);
  if (places) {
    const isUnsigned = data.constructor.name.startsWith('Uint');
    const empty = hints.padding?.[0] ?? (isUnsigned ? 0 : (paddingValue ?? emptyValue(guessUnit(data))));
    const how = { dims, places, empty, isNearest: context.unit === 'relative' };
    resample(data, how, (fraction) => context.progress({ stage: 'Resampling', fraction }));
  }
  warnings.push(...known, ...warningsOf(name, slices));
  const patientPosition = instance.patientPosition || undefined;
  const volume = { data, dims, indexToWorld, warnings, description, patientPosition, dicom: instance.identity };
  return finishVolume(name, volume, context, hints);
}
