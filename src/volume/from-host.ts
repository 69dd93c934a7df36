import { refuseOption, SkiagramError } from '../core/error.js';
import { affineOf, column, scale, transformPoint, type Vec3 } from '../core/vec.js';
import { createVolume } from './create-volume.js';
import type { Unit, Volume, Voxels } from './volume.js';

/** What `fromVtkImage` uses of a vtk.js `vtkImageData`. */
export interface VtkImage {
  getExtent(): ArrayLike<number>;
  getSpacing(): ArrayLike<number>;
  getOrigin(): ArrayLike<number>;
  getDirection(): ArrayLike<number>;
  getPointData(): { getScalars(): { getData(): unknown } | null | undefined };
  get?(name: string): unknown;
}

/** What `fromItkImage` uses of an ITK-Wasm `Image`. */
export interface ItkImage {
  size: ArrayLike<number>;
  spacing: ArrayLike<number>;
  origin: ArrayLike<number>;
  /** Row by row. Its columns are the directions of the index's axes. */
  direction: ArrayLike<number | bigint> | { data: ArrayLike<number> };
  data: unknown;
}

export interface HostOptions {
  /** By default `hu` if any value is below −100, else `relative`. */
  unit?: Unit;
}

/** Cornerstone3D's, since its version 2. */
interface VoxelManager {
  getCompleteScalarDataArray?(): unknown;
  getScalarData?(): unknown;
}

/** `direction` holds the direction of the index's x, then of y, then of z. A host's spacing may be negative. */
function gridOf(direction: ArrayLike<number>, spacing: ArrayLike<number>, origin: ArrayLike<number>): number[] {
  const numbers = [direction, spacing, origin].flatMap((list) => Array.from(list ?? []));
  if (numbers.length !== 15 || !numbers.every(Number.isFinite)) {
    refuseOption("The image's direction, spacing and origin must be 9, 3 and 3 finite numbers.");
  }
  const [x, y, z] = [0, 1, 2].map((axis) => scale(numbers.slice(3 * axis, 3 * axis + 3) as Vec3, spacing[axis]));
  return affineOf(x, y, z, Array.from(origin) as Vec3);
}

function wrap(voxels: unknown, dims: number[], indexToWorld: number[], options: HostOptions): Volume {
  const data = voxels as Voxels | undefined;
  if (!data?.length) refuseOption('The image holds no voxels. Wait until it has loaded.');
  const components = data.length / (dims[0] * dims[1] * dims[2]);
  if (components > 1 && Number.isInteger(components)) {
    throw new SkiagramError('not-a-volume', `The image has ${components} values a voxel, but a CT has one.`);
  }
  return createVolume({ data, dims, indexToWorld, unit: options.unit });
}

function voxelsOf(image: VtkImage): unknown {
  const { voxelManager } = (image.get?.('voxelManager') ?? {}) as { voxelManager?: VoxelManager };
  return (
    image.getPointData().getScalars()?.getData() ??
    voxelManager?.getCompleteScalarDataArray?.() ??
    voxelManager?.getScalarData?.()
  );
}

/**
 * A volume that shares the voxels of a vtk.js image, whose world must be LPS millimetres. Cornerstone3D keeps a
 * volume as separate slices, which it has to join: that makes one copy.
 */
export function fromVtkImage(image: VtkImage, options: HostOptions = {}): Volume {
  if (typeof image?.getExtent !== 'function' || typeof image.getDirection !== 'function') {
    refuseOption('fromVtkImage needs a vtkImageData. Of a Cornerstone3D volume, pass its imageData.');
  }
  const extent = image.getExtent();
  const dims = [0, 2, 4].map((i) => extent[i + 1] - extent[i] + 1);
  const m = gridOf(image.getDirection(), image.getSpacing(), image.getOrigin());
  // VTK's origin is that of index (0, 0, 0), but its voxels start at the extent's corner.
  const origin = transformPoint(m, [extent[0], extent[2], extent[4]]);
  return wrap(voxelsOf(image), dims, affineOf(column(m, 0), column(m, 1), column(m, 2), origin), options);
}

/** A volume that shares the voxels of an ITK-Wasm image. */
export function fromItkImage(image: ItkImage, options: HostOptions = {}): Volume {
  if (!image?.size?.length || typeof image.direction !== 'object' || !image.direction) {
    refuseOption('fromItkImage needs an ITK-Wasm Image. Of what readImage resolves to, pass its image.');
  }
  if (image.size.length !== 3) {
    throw new SkiagramError('not-a-volume', `The image has ${image.size.length} dimensions, but a volume has 3.`);
  }
  // itk.js, as ITK-Wasm was called, wraps the same numbers in a matrix.
  const rows = Array.from('data' in image.direction ? image.direction.data : image.direction, Number);
  const columns = rows.map((_, i) => rows[3 * (i % 3) + Math.floor(i / 3)]);
  return wrap(image.data, Array.from(image.size), gridOf(columns, image.spacing, image.origin), options);
}
