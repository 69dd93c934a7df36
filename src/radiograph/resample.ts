// Rows of an image at another size, for the twins of the shaders. Their loops are the cost of a change of look.
import type { Pixels } from './passes.js';

/** Where the two rows start that lie about row `y` of an image 1 / `scale` times as large, and the lower one's share. */
function rowsAbout({ width, height, channels }: Pixels, y: number, scale: number): [number, number, number] {
  const down = Math.max((y + 0.5) * scale - 0.5, 0);
  const top = Math.floor(down);
  return [top * width * channels, Math.min(top + 1, height - 1) * width * channels, down - top];
}

/** Fills `row` with row `y` of a one-channel image, enlarged by 1 / `scale`. */
export function expandRow(row: Float32Array, image: Pixels, y: number, scale: number): void {
  const { data, width } = image;
  const [upper, lower, lowerShare] = rowsAbout(image, y, scale);
  let right = data[upper] + (data[lower] - data[upper]) * lowerShare;
  for (let x = 0, column = 0; x < row.length; column++) {
    const left = right;
    const at = Math.min(column, width - 1);
    right = data[upper + at] + (data[lower + at] - data[upper + at]) * lowerShare;
    const end = Math.min((column + 0.5) / scale, row.length);
    for (; x + 0.5 <= end; x++) row[x] = left + (right - left) * ((x + 0.5) * scale + 0.5 - column);
  }
}

/** Fills `row` with a source row of half the width, with weights 1 3 3 1 on values that are first capped. */
export function reduceRow(row: Float64Array, source: Float32Array, start: number, width: number, most: number): void {
  const last = (start + width - 1) | 0;
  let before = Math.min(source[start], most);
  let left = before;
  for (let x = 0, at = start | 0; x < row.length; x++, at = (at + 2) | 0) {
    const right = Math.min(source[at < last ? at + 1 : last], most);
    const after = Math.min(source[at + 1 < last ? at + 2 : last], most);
    row[x] = before + after + 3 * (left + right);
    before = right;
    left = after;
  }
}

/** detail.glsl: fills `row` with what a level of the pyramid and all coarser ones add to its row `y`. */
export function addedDetail(
  row: Float64Array,
  image: Pixels,
  coarser: Pixels,
  y: number,
  gain: number,
  limit: number,
  most: number,
): void {
  const { data: source, width } = image;
  const { data, channels } = coarser;
  const [above, below, lowerShare] = rowsAbout(coarser, y, 0.5);
  const start = (y * width) | 0;
  const lastColumn = coarser.width - 1;
  // The coarsest level has no second channel, and adds nothing: there this offset and factor is 0.
  const second = channels - 1;
  const strength = gain * limit;
  let upper = above | 0;
  let lower = below | 0;
  let base = data[upper] + (data[lower] - data[upper]) * lowerShare;
  let added = second * (data[upper + second] + (data[lower + second] - data[upper + second]) * lowerShare);
  let detail = Math.min(source[start], most) - base;
  row[0] = added + (strength * detail) / (limit + Math.abs(detail));
  // Two pixels lie between each two columns, a quarter of the way from either.
  for (let column = 0, x = 1; x < width; column++, x += 2) {
    if (column < lastColumn) {
      upper = (upper + channels) | 0;
      lower = (lower + channels) | 0;
    }
    const nextBase = data[upper] + (data[lower] - data[upper]) * lowerShare;
    const nextAdded = second * (data[upper + second] + (data[lower + second] - data[upper + second]) * lowerShare);
    const baseStep = 0.25 * (nextBase - base);
    const addedStep = 0.25 * (nextAdded - added);
    detail = Math.min(source[start + x], most) - base - baseStep;
    row[x] = added + addedStep + (strength * detail) / (limit + Math.abs(detail));
    if (x + 1 === width) break;
    detail = Math.min(source[start + x + 1], most) - nextBase + baseStep;
    row[x + 1] = nextAdded - addedStep + (strength * detail) / (limit + Math.abs(detail));
    base = nextBase;
    added = nextAdded;
  }
}
