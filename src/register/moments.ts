// All that the similarity needs of a patch: the products of seven gradient images with each other.
// glsl/register/moments.frag.glsl does the same on the GPU.
import type { Region } from '../core/image.js';
import type { Gradient, GreyImage } from './filters.js';

/** A patch's side in pixels. */
export const PATCH = 6;
/** The pixels that a DRR has around its patches, for two derivatives. */
export const BORDER = 2;

/**
 * The images: the X-ray, the other bodies, the DRR, and then the DRR's four derivatives. Those are by the pixel's
 * column and row, and by a move of the source along each of the two.
 */
export const [XRAY, OTHERS, DRR, DERIVATIVES] = [0, 1, 2, 3];
export const IMAGES = 7;
/** The lower triangle of their products, row by row. */
export const MOMENTS = (IMAGES * (IMAGES + 1)) / 2;

/** What a DRR is compared with. */
export interface Reference {
  /** NaN where it is masked. */
  xray: Gradient;
  /** Of the DRR of the bodies that stay. */
  others?: Gradient;
}

const LENGTH = 2 * PATCH * PATCH;
const SIDE = PATCH + 2;
/** Each image's gradients in one patch, x and y by turns. */
const vectors = new Float64Array(IMAGES * LENGTH);
/** The DRR's, with one pixel more on each side. */
const around = new Float64Array(2 * SIDE * SIDE);

/** As `gradientOf`, for one pixel. Most of a long bone's region is empty, so no whole image is made. */
function sobel(data: Float32Array, at: number, width: number, to: Float64Array, k: number): void {
  const falling = data[at + width + 1] - data[at - width - 1];
  const rising = data[at - width + 1] - data[at + width - 1];
  to[k] = (falling + rising + 2 * (data[at + 1] - data[at - 1])) / 8;
  to[k + 1] = (falling - rising + 2 * (data[at + width] - data[at - width])) / 8;
}

/** Whether the DRR has one value in the patch at `corner`, and in the pixels around it. */
function isFlat({ data, width }: GreyImage, corner: number): boolean {
  for (let y = -1; y <= PATCH; y++) {
    for (let x = -1; x <= PATCH; x++) if (data[corner + y * width + x] !== data[corner]) return false;
  }
  return true;
}

/** Fills `vectors` for the patch at (left, top) in the X-ray and at `corner` in the DRRs. Gives their length. */
function gather({ xray, others }: Reference, left: number, top: number, drrs: GreyImage[], corner: number): number {
  const [{ data, width }, right, down] = drrs;
  for (let y = 0; y < SIDE; y++) {
    for (let x = 0; x < SIDE; x++) sobel(data, corner + (y - 1) * width + x - 1, width, around, 2 * (y * SIDE + x));
  }
  let k = 0;
  for (let y = 0; y < PATCH && top + y < xray.height; y++) {
    for (let x = 0; x < PATCH && left + x < xray.width; x++) {
      const pixel = (top + y) * xray.width + left + x;
      if (Number.isNaN(xray.x[pixel] + xray.y[pixel])) continue;
      vectors[k] = xray.x[pixel];
      vectors[k + 1] = xray.y[pixel];
      vectors[LENGTH + k] = others ? others.x[pixel] : 0;
      vectors[LENGTH + k + 1] = others ? others.y[pixel] : 0;
      sobel(right.data, corner + y * width + x, width, vectors, 5 * LENGTH + k);
      sobel(down.data, corner + y * width + x, width, vectors, 6 * LENGTH + k);
      for (let at = 2 * ((y + 1) * SIDE + x + 1), end = at + 2; at < end; at++, k++) {
        vectors[2 * LENGTH + k] = around[at];
        vectors[3 * LENGTH + k] = (around[at + 2] - around[at - 2]) / 2;
        vectors[4 * LENGTH + k] = (around[at + 2 * SIDE] - around[at - 2 * SIDE]) / 2;
        vectors[5 * LENGTH + k] -= around[at];
        vectors[6 * LENGTH + k] -= around[at];
      }
    }
  }
  return k;
}

/** Subtracts each image's mean gradient, which takes out scatter and overlying soft tissue, and writes the products. */
function writeProducts(length: number, hasOthers: boolean, moments: Float32Array, to: number): void {
  for (let i = 0; i < IMAGES; to += ++i) {
    if (i === OTHERS && !hasOthers) continue;
    const first = i * LENGTH;
    let x = 0;
    let y = 0;
    for (let k = first; k < first + length; k += 2) {
      x += vectors[k];
      y += vectors[k + 1];
    }
    x /= length / 2;
    y /= length / 2;
    for (let k = first; k < first + length; k += 2) {
      vectors[k] -= x;
      vectors[k + 1] -= y;
    }
    for (let j = 0; j <= i; j++) {
      if (j === OTHERS && !hasOthers) continue;
      let sum = 0;
      for (let a = first, b = j * LENGTH; a < first + length; a += 2, b += 2) {
        sum += vectors[a] * vectors[b] + vectors[a + 1] * vectors[b + 1];
      }
      moments[to + j] = sum;
    }
  }
}

/**
 * `MOMENTS` numbers for each patch of the region, row by row. The DRRs cover the region and its border: one from the
 * source, and two from beside it. A patch that is mostly masked gets zeros, and so does one where the DRR is flat.
 */
export function patchMoments(reference: Reference, region: Region, drrs: GreyImage[]): Float32Array {
  const moments = new Float32Array(((region.width * region.height) / PATCH ** 2) * MOMENTS);
  for (let top = 0, to = 0; top < region.height; top += PATCH) {
    for (let left = 0; left < region.width; left += PATCH, to += MOMENTS) {
      const corner = (top + BORDER) * drrs[0].width + left + BORDER;
      if (isFlat(drrs[0], corner)) continue;
      const length = gather(reference, region.x + left, region.y + top, drrs, corner);
      if (2 * length >= LENGTH) writeProducts(length, !!reference.others, moments, to);
    }
  }
  return moments;
}
