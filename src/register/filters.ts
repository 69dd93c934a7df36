// Plain steps on small grey images. NaN marks a pixel that is ignored.
import type { ImageSize } from '../core/image.js';

export interface GreyImage extends ImageSize {
  data: Float32Array;
}

export interface Gradient extends ImageSize {
  x: Float32Array;
  y: Float32Array;
}

/** Sobel's. The outermost pixels get `border`. */
export function gradientOf({ width, height, data }: GreyImage, border = 0): Gradient {
  const x = new Float32Array(width * height).fill(border);
  const y = x.slice();
  for (let row = 1; row < height - 1; row++) {
    for (let at = row * width + 1, end = at + width - 2; at < end; at++) {
      const falling = data[at + width + 1] - data[at - width - 1];
      const rising = data[at - width + 1] - data[at + width - 1];
      x[at] = (falling + rising + 2 * (data[at + 1] - data[at - 1])) / 8;
      y[at] = (falling - rising + 2 * (data[at + width] - data[at - width])) / 8;
    }
  }
  return { width, height, x, y };
}

/** The sum over the square that reaches `radius` pixels from each pixel. */
export function boxSums(data: Float32Array, { width, height }: ImageSize, radius: number): Float32Array {
  function along(from: Float32Array, count: number, step: number, lines: number, lineStep: number): Float32Array {
    const to = new Float32Array(from.length);
    for (let line = 0; line < lines; line++) {
      for (let i = -radius, sum = 0, at = line * lineStep; i < count; i++) {
        if (i + radius < count) sum += from[at + (i + radius) * step];
        if (i > radius) sum -= from[at + (i - radius - 1) * step];
        if (i >= 0) to[at + i * step] = sum;
      }
    }
    return to;
  }
  return along(along(data, width, 1, height, width), height, width, width, 1);
}

/**
 * A smaller image of the same area, whose pixels are the means of what they cover. `readRow` fills in a row of the
 * large one. A pixel that covers more NaN than numbers is NaN.
 */
export function shrink(from: ImageSize, to: ImageSize, readRow: (y: number, row: Float32Array) => void): GreyImage {
  const row = new Float32Array(from.width);
  const [sums, weights] = [0, 1].map(() => new Float64Array(from.width));
  const [across, down] = [from.width / to.width, from.height / to.height];
  const data = new Float32Array(to.width * to.height);
  for (let y = 0, held = -1; y < to.height; y++) {
    sums.fill(0);
    weights.fill(0);
    for (let fine = Math.floor(y * down); fine < Math.min(from.height, (y + 1) * down); fine++) {
      if (held !== fine) readRow((held = fine), row);
      const share = Math.min(fine + 1, (y + 1) * down) - Math.max(fine, y * down);
      for (let x = 0; x < row.length; x++) {
        // False for NaN and for infinities.
        if (row[x] - row[x] !== 0) continue;
        sums[x] += share * row[x];
        weights[x] += share;
      }
    }
    for (let x = 0; x < to.width; x++) {
      let sum = 0;
      let weight = 0;
      for (let fine = Math.floor(x * across); fine < Math.min(from.width, (x + 1) * across); fine++) {
        const share = Math.min(fine + 1, (x + 1) * across) - Math.max(fine, x * across);
        sum += share * sums[fine];
        weight += share * weights[fine];
      }
      data[y * to.width + x] = 2 * weight > across * down ? sum / weight : NaN;
    }
  }
  return { width: to.width, height: to.height, data };
}

export const shrinkImage = (image: GreyImage, to: ImageSize): GreyImage =>
  shrink(image, to, (y, row) => row.set(image.data.subarray(y * image.width, (y + 1) * image.width)));

/** Of the numbers above 0; or 0 if there is none. */
export function positiveMedian(values: Float32Array): number {
  const sorted = values.filter((value) => value > 0).sort();
  return sorted[sorted.length >> 1] ?? 0;
}
