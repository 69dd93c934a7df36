import { refuseOption, SkiagramError } from '../core/error.js';
import { affineOf, column, cross, dot, isVec3, length, scale, type Vec3 } from '../core/vec.js';
import { MAX_VOXELS, type Unit, type Volume, type Voxels } from './volume.js';

interface RegularGrid {
  /** Millimetres from one voxel to the next, along x, y and z of the index. */
  spacing: ArrayLike<number>;
  /** The centre of the first voxel. By default (0, 0, 0). */
  origin?: ArrayLike<number>;
  /** Nine numbers: the world direction of the index's x, then of y, then of z. By default the identity. */
  direction?: ArrayLike<number>;
  indexToWorld?: undefined;
}

interface AffineGrid {
  /** 16 numbers in column-major order, from a voxel's index to its centre. */
  indexToWorld: ArrayLike<number>;
}

export type VolumeInit = {
  /** Used as it is, without a copy. x runs fastest. */
  data: Voxels;
  dims: ArrayLike<number>;
  /** By default `hu` if any value is below −100, else `relative`. */
  unit?: Unit;
} & (RegularGrid | AffineGrid);

function numbers(name: string, value: ArrayLike<number> | undefined, count: number): number[] {
  const list = value?.length === count ? Array.from(value) : [NaN];
  return list.every(Number.isFinite) ? list : refuseOption(`${name} must be ${count} finite numbers.`);
}

function affineFrom(grid: RegularGrid | AffineGrid): number[] {
  if (grid.indexToWorld !== undefined) {
    const affine = numbers('indexToWorld', grid.indexToWorld, 16);
    if (affine[3] || affine[7] || affine[11] || affine[15] !== 1) {
      refuseOption('indexToWorld must be affine and column-major: its translation belongs in elements 12, 13 and 14.');
    }
    return affine;
  }
  const spacing = numbers('spacing', grid.spacing, 3);
  if (spacing.some((step) => step <= 0)) refuseOption('spacing must be positive: flip an axis with direction.');
  const direction = numbers('direction', grid.direction ?? [1, 0, 0, 0, 1, 0, 0, 0, 1], 9);
  const [x, y, z] = spacing.map((step, axis) => scale(direction.slice(3 * axis, 3 * axis + 3) as Vec3, step));
  return affineOf(x, y, z, numbers('origin', grid.origin ?? [0, 0, 0], 3) as Vec3);
}

/** Whether the three axes span space. */
export function hasVolume(indexToWorld: number[]): boolean {
  const [x, y, z] = [0, 1, 2].map((axis) => column(indexToWorld, axis));
  return Math.abs(dot(x, cross(y, z))) > 1e-6 * length(x) * length(y) * length(z);
}

/** `hu` if any value is below −100: only air in Hounsfield units is. */
export function guessUnit(data: Voxels): Unit {
  for (let i = 0; i < data.length; i++) if (data[i] < -100) return 'hu';
  return 'relative';
}

/** A volume from voxels that are in memory already. */
export function createVolume(init: VolumeInit): Volume {
  const { data, unit } = init ?? {};
  if (!ArrayBuffer.isView(data) || !('length' in data) || typeof data[0] === 'bigint') {
    refuseOption('data must be a typed array of numbers, such as an Int16Array or a Float32Array.');
  }
  const dims = numbers('dims', init.dims, 3);
  if (!isVec3(dims) || !dims.every((n) => Number.isInteger(n) && n > 0))
    refuseOption('dims must be 3 positive integers.');
  const count = dims[0] * dims[1] * dims[2];
  if (count > MAX_VOXELS) {
    throw new SkiagramError(
      'too-large',
      `dims of ${dims.join(' × ')} pass the limit of 2³⁰ voxels: crop or downsample.`,
    );
  }
  if (data.length !== count)
    refuseOption(`data has ${data.length} values, but dims of ${dims.join(' × ')} need ${count}.`);
  if (unit !== undefined && unit !== 'hu' && unit !== 'relative') refuseOption("unit must be 'hu' or 'relative'.");
  const indexToWorld = affineFrom(init);
  if (!hasVolume(indexToWorld)) refuseOption('The axes of direction or indexToWorld lie in one plane.');
  return { data, dims, indexToWorld, unit: unit ?? guessUnit(data), warnings: [] };
}
