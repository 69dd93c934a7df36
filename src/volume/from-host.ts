import { refuseOption, SkiagramError } from '../core/error.js';
import { affineOf, column, scale, transformPoint, type Vec3 } from '../core/vec.js';
import { createVolume } from './create-volume.js';
import type { Unit, Volume, Voxels } from './volume.js';
import { allocateFor } from './voxels.js';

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
  /** Null in a slice that has not arrived. */
  getAtIndex?(index: number): number | null;
  getRange?(): number[];
}

export const refuseUnloaded = (loaded: number, total: number): never =>
  refuseOption(`Cornerstone3D has only ${loaded} of the volume's ${total} slices. Wait until it has loaded them all.`);

/** `direction` holds the direction of the index's x, then of y, then of z. A host's spacing may be negative. */
export function hostGrid(
  direction: ArrayLike<number>,
  spacing: ArrayLike<number>,
  origin: ArrayLike<number>,
): number[] {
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
  const volume = createVolume({ data, dims, indexToWorld, unit: options.unit });
  if (volume.unit === 'relative' && !options.unit) {
    const message = 'The image does not seem to be in Hounsfield units, so its values are taken as relative densities.';
    volume.warnings.push({ code: 'not-hounsfield', message });
  }
  return volume;
}

function joinSlices(manager: VoxelManager, [width, height, depth]: number[]): unknown {
  // Joining would fill a slice that has not arrived with 0 HU, which is water.
  let loaded = 0;
  for (let k = 0; k < depth; k++) if (manager.getAtIndex?.(k * width * height) !== null) loaded++;
  if (loaded < depth) refuseUnloaded(loaded, depth);

  const joined = (manager.getCompleteScalarDataArray?.() ?? manager.getScalarData?.()) as Voxels | undefined;
  const range = manager.getCompleteScalarDataArray && manager.getRange?.();
  if (!joined || !range || allocateFor(joined, range, 0).constructor === joined.constructor) return joined;
  // Slices may differ in type, and are joined in that of the first, in which the others' values wrap around.
  return allocateFor(joined, range, joined.length).map((_, index) => manager.getAtIndex!(index)!);
}

function voxelsOf(image: VtkImage, dims: number[]): unknown {
  const { voxelManager } = (image.get?.('voxelManager') ?? {}) as { voxelManager?: VoxelManager };
  return image.getPointData().getScalars()?.getData() ?? (voxelManager && joinSlices(voxelManager, dims));
}

/**
 * A volume that shares the voxels of a vtk.js image, whose world must be LPS millimetres. Cornerstone3D keeps a
 * volume as separate slices, which it has to join: that makes one copy. `importVolume` also checks where they lie.
 */
export function fromVtkImage(image: VtkImage, options: HostOptions = {}): Volume {
  if (typeof image?.getExtent !== 'function' || typeof image.getDirection !== 'function') {
    refuseOption('fromVtkImage needs a vtkImageData. Of a Cornerstone3D volume, pass its imageData.');
  }
  const extent = image.getExtent();
  const dims = [0, 2, 4].map((i) => extent[i + 1] - extent[i] + 1);
  const m = hostGrid(image.getDirection(), image.getSpacing(), image.getOrigin());
  // VTK's origin is that of index (0, 0, 0), but its voxels start at the extent's corner.
  const origin = transformPoint(m, [extent[0], extent[2], extent[4]]);
  return wrap(voxelsOf(image, dims), dims, affineOf(column(m, 0), column(m, 1), column(m, 2), origin), options);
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
  return wrap(image.data, Array.from(image.size), hostGrid(columns, image.spacing, image.origin), options);
}
