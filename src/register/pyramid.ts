// Each X-ray at a few resolutions, which follow from the size of the body, not from that of the file.
import { length, type Vec3 } from '../core/vec.js';
import { onDetector, resized, type Camera } from './camera.js';
import type { FieldMask } from './field.js';
import { gradientOf, shrink, shrinkImage, type GreyImage } from './filters.js';
import type { Reference } from './moments.js';

/** How many pixels span the body, or the part of it that the image shows, from the coarsest level to the finest. */
const PIXELS_ACROSS = [36, 68, 128];
/** A level's pixels are at least this share of a voxel: finer ones show what the scan does not hold. */
const MIN_PIXEL_VOXELS = 0.6;
/** A small body in a large image is not worth more than this many pixels a side. */
const MAX_SIDE = 2048;

export interface CheckedView {
  camera: Camera;
  pixels: ArrayLike<number>;
  masks: ArrayLike<number>[];
}

/** One view at one resolution. */
export interface Level extends Reference {
  camera: Camera;
  /** A pixel's size at the body. */
  pixelMm: number;
}

/** `sizeMm` is the body's typical width, and `pivot` its centre in the world. The coarsest level comes first. */
export function buildPyramid(
  { camera, pixels, masks }: CheckedView,
  { stride, cells, width: columns }: FieldMask,
  pivot: Vec3,
  sizeMm: number,
  voxelMm: number,
): Level[] {
  const { width, height } = camera;
  function readRow(y: number, row: Float32Array): void {
    const [first, firstCell] = [y * width, Math.floor(y / stride) * columns];
    for (let x = 0; x < width; x++) row[x] = pixels[first + x];
    for (let cell = 0; cell < columns; cell++)
      if (!cells[firstCell + cell]) row.fill(NaN, cell * stride, (cell + 1) * stride);
    for (const mask of masks) for (let x = 0; x < width; x++) if (!mask[first + x]) row[x] = NaN;
  }

  const depth = onDetector(camera, pivot)[2];
  const [widthMm, heightMm] = [width * length(camera.u) * depth, height * length(camera.v) * depth];
  const shown = Math.min(sizeMm, Math.sqrt(widthMm * heightMm));
  const finest = Math.max(widthMm / Math.min(width, MAX_SIDE), heightMm / Math.min(height, MAX_SIDE));
  let finer: GreyImage | undefined;
  return [...PIXELS_ACROSS]
    .reverse()
    .map((across) => {
      const pixelMm = Math.max(shown / across, finest, Math.min(MIN_PIXEL_VOXELS * voxelMm, shown / PIXELS_ACROSS[0]));
      const size = {
        width: Math.max(1, Math.round(widthMm / pixelMm)),
        height: Math.max(1, Math.round(heightMm / pixelMm)),
      };
      finer = finer ? shrinkImage(finer, size) : shrink(camera, size, readRow);
      return { camera: resized(camera, size), pixelMm, xray: gradientOf(finer, NaN) };
    })
    .reverse();
}
