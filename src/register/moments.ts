// All that the similarity needs of a patch: the products of seven gradient images with each other.
// glsl/register/moments.frag.glsl does the same on the GPU.
import type { Region } from '../core/image.js';
import { gradientOf, type Gradient, type GreyImage } from './filters.js';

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
const vectors = new Float64Array(IMAGES * LENGTH);

/** Subtracts each image's mean gradient, which takes out scatter and overlying soft tissue, and writes the products. */
function writeProducts(count: number, moments: Float32Array, to: number): void {
  for (let start = 0; start < vectors.length; start += LENGTH) {
    let x = 0;
    let y = 0;
    for (let k = start; k < start + count; k += 2) {
      x += vectors[k];
      y += vectors[k + 1];
    }
    for (let k = start; k < start + count; k += 2) {
      vectors[k] -= (2 * x) / count;
      vectors[k + 1] -= (2 * y) / count;
    }
    for (let other = 0; other <= start; other += LENGTH) {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += vectors[start + k] * vectors[other + k];
      moments[to++] = sum;
    }
  }
}

/**
 * `MOMENTS` numbers for each patch of the region, row by row. The DRRs cover the region and its border: one from the
 * source, and two from beside it. A patch that is mostly masked gets zeros.
 */
export function patchMoments({ xray, others }: Reference, region: Region, drrs: GreyImage[]): Float32Array {
  const [drr, right, down] = drrs.map((image) => gradientOf(image));
  const { width } = drr;
  const moments = new Float32Array(((region.width * region.height) / PATCH ** 2) * MOMENTS);

  function gather(
    k: number,
    at: number,
    fixed: number,
    other: number,
    g: Float32Array,
    gRight: Float32Array,
    gDown: Float32Array,
  ): void {
    vectors[k] = fixed;
    vectors[LENGTH + k] = other;
    vectors[2 * LENGTH + k] = g[at];
    vectors[3 * LENGTH + k] = (g[at + 1] - g[at - 1]) / 2;
    vectors[4 * LENGTH + k] = (g[at + width] - g[at - width]) / 2;
    vectors[5 * LENGTH + k] = gRight[at] - g[at];
    vectors[6 * LENGTH + k] = gDown[at] - g[at];
  }

  for (let top = 0, to = 0; top < region.height; top += PATCH) {
    for (let left = 0; left < region.width; left += PATCH, to += MOMENTS) {
      let count = 0;
      let isEmpty = true;
      for (let y = top; y < Math.min(top + PATCH, xray.height - region.y); y++) {
        for (let x = left; x < Math.min(left + PATCH, xray.width - region.x); x++) {
          const pixel = (region.y + y) * xray.width + region.x + x;
          if (Number.isNaN(xray.x[pixel] + xray.y[pixel])) continue;
          const at = (y + BORDER) * width + x + BORDER;
          isEmpty &&= drr.x[at] === 0 && drr.y[at] === 0;
          gather(count++, at, xray.x[pixel], others ? others.x[pixel] : 0, drr.x, right.x, down.x);
          gather(count++, at, xray.y[pixel], others ? others.y[pixel] : 0, drr.y, right.y, down.y);
        }
      }
      if (!isEmpty && 2 * count >= LENGTH) writeProducts(count, moments, to);
    }
  }
  return moments;
}
