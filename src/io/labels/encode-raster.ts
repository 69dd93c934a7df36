// Reads a raster as a label map, and notices when its values are those of a scan.
import { LabelEncoder } from '../../volume/labels/encoder.js';
import type { Voxels, Warning } from '../../volume/volume.js';
import { tooLarge } from '../errors.js';
import { readSampleBlocks, type RasterFile } from '../raster/read-raster.js';

export interface EncodedRaster {
  /** Each label's runs, for each of the raster's channels and volumes. */
  layers: Map<number, Uint32Array>[];
  /** Whether the values lie between 0 and 1, and were cut at one half. */
  isFractional: boolean;
  /** The mean number of voxels in a run of one label. In a scan it is near 1. */
  runLength: number;
  /** Whether any voxel has no label. */
  hasBackground: boolean;
  warnings: Warning[];
}

/** Thrown as soon as the values show it. The message follows the file's name in a sentence. */
export class NotALabelMap extends Error {}

const MAX_LABELS = 4096;
const MAX_LAYERS = 1024;
const MAX_RUNS = 2 ** 26;
const ROUNDING = 0.05;

/** With this many values in runs this short, it is noise. Half of a label map's voxels never lie on a border. */
export const looksNoisy = (labelCount: number, runLength: number): boolean => labelCount > 32 && runLength < 2;
const ENOUGH_RUNS = 2 ** 14;

function everyNth(block: Voxels, first: number, stride: number): Voxels {
  if (stride === 1) return block;
  const picked = block.slice(0, Math.max(0, Math.ceil((block.length - first) / stride)));
  for (let i = 0; i < picked.length; i++) picked[i] = block[first + i * stride];
  return picked;
}

/** With `mayBeScan`, noise is enough to show that it is no label map. */
export async function encodeRaster(file: RasterFile, mayBeScan: boolean): Promise<EncodedRaster> {
  const { dims, channels, volumes, type, rescale: { slope, intercept } = { slope: 1, intercept: 0 } } = file.raster;
  if (channels * volumes > MAX_LAYERS) throw new NotALabelMap(`has ${channels * volumes} layers`);
  // A writer that scales labels to fill an integer type's range leaves them up to half a step off.
  const step = type.startsWith('float') || Math.abs(slope) >= 0.5 ? 0 : Math.abs(slope);
  const tolerance = Math.max(ROUNDING, step / 2);
  let [fraction, highest] = [0, 0];
  function labelOf(stored: number): number {
    const value = stored * slope + intercept || 0;
    const label = Math.round(value);
    if (value < -tolerance || value >= 2 ** 32) throw new NotALabelMap(`has the value ${Number(value.toPrecision(6))}`);
    if (Math.abs(value - label) > tolerance) fraction = value;
    if (value > highest) highest = value;
    if (fraction && highest > 1 + tolerance) throw new NotALabelMap(`has the value ${Number(fraction.toPrecision(6))}`);
    return label;
  }

  const encoders = Array.from({ length: channels * volumes }, () => new LabelEncoder(dims[0], labelOf));
  const sum = (of: (encoder: LabelEncoder) => number): number => encoders.reduce((total, each) => total + of(each), 0);
  const runLength = (): number => sum(({ counts }) => counts.voxels) / sum(({ counts }) => counts.runs);
  const perVolume = dims[0] * dims[1] * dims[2] * channels;
  const warnings = await readSampleBlocks(file, perVolume * volumes, (block, done) => {
    for (let at = 0; at < block.length;) {
      const volume = Math.floor((done + at) / perVolume);
      const part = block.subarray(at, (volume + 1) * perVolume - done);
      for (let first = 0; first < channels; first++) {
        encoders[volume * channels + ((done + at + first) % channels)].write(everyNth(part, first, channels));
      }
      at += part.length;
    }
    const [labels, runs] = [sum(({ labelCount }) => labelCount), sum(({ counts }) => counts.runs)];
    if (labels > MAX_LABELS) throw new NotALabelMap(`has more than ${MAX_LABELS} different values`);
    if (mayBeScan && runs > ENOUGH_RUNS && looksNoisy(labels, runLength())) throw new NotALabelMap('is noisy');
    if (runs > MAX_RUNS) throw tooLarge(file.name, 'is too speckled to be held as a label map', 'Is it a scan?');
  });
  return {
    layers: encoders.map((each) => each.finish()),
    isFractional: fraction !== 0,
    runLength: runLength(),
    hasBackground: sum(({ counts }) => counts.voxels) < perVolume * volumes,
    warnings,
  };
}
