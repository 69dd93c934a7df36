import type { Vec3 } from '../../core/vec.js';
import { MAX_VOXELS, type Voxels } from '../../volume/volume.js';
import { tooLarge } from '../errors.js';
import { isWords, type SampleKernel } from './sample-kernel.js';
import type { SampleType } from './samples.js';

type VoxelArray = new (length: number) => Voxels;

/** From stored numbers to values. */
export interface Rescale {
  slope: number;
  intercept: number;
  /** Stored numbers from `low` to `high` become `value`. */
  padding?: { low: number; high: number; value: number };
}

export const isIdentity = ({ slope, intercept }: Rescale): boolean => slope === 1 && intercept === 0;

export function checkVoxelCount(name: string, dims: number[]): void {
  if (dims[0] * dims[1] * dims[2] > MAX_VOXELS) {
    throw tooLarge(name, `has ${dims.join(' × ')} voxels, which is past the limit of 2³⁰`);
  }
}

function allocate(name: string, Type: VoxelArray, dims: Vec3): Voxels {
  checkVoxelCount(name, dims);
  try {
    return new Type(dims[0] * dims[1] * dims[2]);
  } catch {
    throw tooLarge(name, `has ${dims.join(' × ')} voxels, for which this device has too little memory`);
  }
}

/** The arrays to try in turn. Integers that are not rescaled stay exact, as label maps need. */
function arrayTypesFor(type: SampleType, isRescaled: boolean): VoxelArray[] {
  if (isRescaled || type === 'float32' || type === 'float64') return [Int16Array, Float32Array];
  if (type === 'uint8') return [Uint8Array, Int16Array];
  if (type === 'uint16') return [Int16Array, Uint16Array, Int32Array];
  return [Int16Array, type.startsWith('u') ? Uint32Array : Int32Array, Float64Array];
}

const NO_PADDING = { low: 1, high: 0, value: 0 };

/** `copyRescaled` for nearly every CT, in 32-bit integers throughout, which is several times as fast. */
function copyToInt16(from: Voxels, to: Int16Array, rescale: Rescale, kernel?: SampleKernel): boolean {
  const padding = rescale.padding ?? NO_PADDING;
  const slope = rescale.slope | 0;
  const intercept = rescale.intercept | 0;
  const low = padding.low | 0;
  const high = padding.high | 0;
  const empty = padding.value | 0;
  if (kernel && isWords(from)) return kernel.rescale(from, to, slope, intercept, low, high, empty);
  let overflowBits = 0;
  for (let i = 0; i < from.length; i++) {
    const stored = from[i];
    const value = stored <= high && stored >= low ? empty : (Math.imul(stored, slope) + intercept) | 0;
    to[i] = value;
    overflowBits |= value + 0x8000;
  }
  return overflowBits >>> 16 === 0;
}

/** Whether every value came through exactly. */
function copyRescaled(from: Voxels, to: Voxels, rescale: Rescale): boolean {
  const { slope, intercept, padding: { low, high, value: empty } = NO_PADDING } = rescale;
  let isExact = true;
  for (let i = 0; i < from.length; i++) {
    const stored = from[i];
    const value = stored <= high && stored >= low ? empty : stored * slope + intercept;
    to[i] = value;
    if (to[i] !== value) isExact = false;
  }
  return isExact;
}

function copy(from: Voxels, to: Voxels, rescale: Rescale, kernel?: SampleKernel): boolean {
  const isSmall = [rescale.slope, rescale.intercept / 4].every((value) => Math.abs(value) < 2 ** 14);
  const isWhole = from.BYTES_PER_ELEMENT <= 2 && Number.isInteger(rescale.slope) && Number.isInteger(rescale.intercept);
  const isInt16 = to instanceof Int16Array && isSmall && isWhole;
  return isInt16 ? copyToInt16(from, to, rescale, kernel) : copyRescaled(from, to, rescale);
}

/** The volume's array, filled piece by piece. It starts narrow, and is widened when a value does not fit. */
export class VoxelStore {
  data: Voxels;
  private readonly widerTypes: VoxelArray[];
  private filled = 0;

  constructor(
    private readonly name: string,
    private readonly dims: Vec3,
    type: SampleType,
    isRescaled: boolean,
    private readonly kernel?: SampleKernel,
  ) {
    this.widerTypes = arrayTypesFor(type, isRescaled);
    this.data = allocate(name, this.widerTypes.shift()!, dims);
  }

  write(offset: number, samples: Voxels, rescale: Rescale): void {
    const end = offset + samples.length;
    if (samples.constructor === this.data.constructor && isIdentity(rescale) && !rescale.padding) {
      this.data.set(samples, offset);
    } else {
      while (!copy(samples, this.data.subarray(offset, end), rescale, this.kernel) && this.widerTypes.length)
        this.widen();
    }
    this.filled = Math.max(this.filled, end);
  }

  private widen(): void {
    const Type = this.widerTypes.shift()!;
    const written = this.data.subarray(0, this.filled);
    if (Type === Uint16Array) {
      // Padding in Hounsfield units is the one negative value that unsigned samples can give.
      if (!written.some((value) => value === -1000)) this.data = new Uint16Array(this.data.buffer);
      return;
    }
    this.data = allocate(this.name, Type, this.dims);
    this.data.set(written);
  }
}
