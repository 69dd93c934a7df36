// Anti-aliased lines with no canvas, so that a saved picture is the same in every browser and in Node.
import { clamp } from '../../core/math.js';
import type { Vec2 } from '../../geometry/fields.js';
import { channelsOf, type DisplayImage } from '../../io/write/image.js';
import { rgbOf } from '../../volume/labels/color.js';
import type { Stroke } from './beam-lines.js';

const REFERENCE_WIDTH = 512;

/** Raises each pixel's coverage to its share of a segment with round ends. */
function cover(coverage: Float32Array, width: number, [ax, ay]: Vec2, [bx, by]: Vec2, radius: number): void {
  const [dx, dy, reach] = [bx - ax, by - ay, radius + 0.5];
  const bottom = Math.min(coverage.length / width - 1, Math.max(ay, by) + reach);
  for (let y = Math.max(0, Math.ceil(Math.min(ay, by) - reach)); y <= bottom; y++) {
    const ends = dy ? [-reach, reach].map((side) => ax + dx * clamp((y + side - ay) / dy, 0, 1)) : [ax, bx];
    const right = Math.min(width - 1, Math.max(...ends) + reach);
    for (let x = Math.max(0, Math.ceil(Math.min(...ends) - reach)); x <= right; x++) {
      const along = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const share = clamp(reach - Math.hypot(x - ax - along * dx, y - ay - along * dy), 0, 1);
      if (share > coverage[y * width + x]) coverage[y * width + x] = share;
    }
  }
}

/** An 8-bit RGBA copy of the picture, with the strokes over it. */
export function drawStrokes(picture: DisplayImage, strokes: Stroke[]): DisplayImage {
  const { width, height, data: given } = picture;
  const isGrey = channelsOf(picture, [1, 4]) === 1;
  const divisor = given.BYTES_PER_ELEMENT === 2 ? 257 : 1;
  const data = new Uint8ClampedArray(4 * width * height).map((_, i) =>
    i % 4 === 3 ? 255 : given[isGrey ? i >> 2 : i] / divisor,
  );
  const coverage = new Float32Array(width * height);
  const magnification = Math.max(1, Math.max(width, height) / REFERENCE_WIDTH);
  for (const { lines, color, opacity, width: thickness } of strokes) {
    coverage.fill(0);
    for (const line of lines) {
      for (let i = 1; i < line.length; i++)
        cover(coverage, width, line[i - 1], line[i], (magnification * thickness) / 2);
    }
    const rgb = rgbOf(color);
    coverage.forEach((share, pixel) => {
      if (share) rgb.forEach((value, c) => (data[4 * pixel + c] += opacity * share * (value - data[4 * pixel + c])));
    });
  }
  return { ...picture, data };
}
