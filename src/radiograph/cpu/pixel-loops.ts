// The loops that every change of look runs on the CPU. They take only numbers and typed arrays: V8 throws a function's
// compiled code away whenever the shape of an object that it has read is collected, and a graph's objects do not last.

/** attenuate.frag.glsl, up to −ln(transmission). Each ray has `channels` numbers: its integral and its excess first. */
function attenuate(
  data: Float32Array,
  count: number,
  rays: Float32Array,
  channels: number,
  cells: Float32Array,
  size: number,
  a: number,
  b: number,
  c: number,
  middleMm: number,
): void {
  for (let i = 0, from = 0; i < count; i++, from = (from + channels) | 0) {
    const mm = a * rays[from] + b * rays[from + 1];
    if (!(mm > 1e-9)) {
      data[i] = 0;
      continue;
    }
    const x = Math.sqrt(Math.min(mm / (mm + middleMm), 0.9999)) * size;
    const excessMm = c * rays[from + 1];
    const y = excessMm > 0 ? Math.sqrt(Math.min(excessMm / mm, 0.9999)) * size : 0;
    const column = x | 0;
    const row = y | 0;
    const at = 4 * (row * size + column);
    const perMm = cells[at] + cells[at + 1] * (x - column) + (cells[at + 2] + cells[at + 3] * (x - column)) * (y - row);
    data[i] = mm * perMm;
  }
}

/** shrink.frag.glsl: bilinear interpolation of two channels. */
export function shrinkRays(
  data: Float32Array,
  width: number,
  height: number,
  source: Float32Array,
  sourceWidth: number,
  sourceHeight: number,
): void {
  for (let y = 0, i = 0; y < height; y++) {
    const down = ((y + 0.5) * sourceHeight) / height - 0.5;
    const top = down | 0;
    const below = top + 1 < sourceHeight ? 2 * sourceWidth : 0;
    for (let x = 0; x < width; x++) {
      const across = ((x + 0.5) * sourceWidth) / width - 0.5;
      const left = across | 0;
      const beside = left + 1 < sourceWidth ? 2 : 0;
      for (let at = 2 * (top * sourceWidth + left), end = at + 2; at < end; at++) {
        const upper = source[at] + (source[at + beside] - source[at]) * (across - left);
        const lower = source[at + below] + (source[at + below + beside] - source[at + below]) * (across - left);
        data[i++] = upper + (lower - upper) * (down - top);
      }
    }
  }
}

/** Fills `row` with a source row at half its width, with weights 1 3 3 1 on values that are first capped. */
function reduceRow(row: Float64Array, source: Float32Array, start: number, width: number, most: number): void {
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

/** reduce.frag.glsl. Two neighbouring rows share two of their four source rows. */
function reduce(
  data: Float32Array,
  width: number,
  height: number,
  source: Float32Array,
  sourceWidth: number,
  sourceHeight: number,
  most: number,
): void {
  let above = new Float64Array(width);
  let upper = new Float64Array(width);
  let lower = new Float64Array(width);
  let below = new Float64Array(width);
  for (let y = -1; y < height; y++) {
    [above, upper, lower, below] = [lower, below, above, upper];
    reduceRow(lower, source, Math.min(Math.max(2 * y + 1, 0), sourceHeight - 1) * sourceWidth, sourceWidth, most);
    reduceRow(below, source, Math.min(2 * y + 2, sourceHeight - 1) * sourceWidth, sourceWidth, most);
    if (y < 0) continue;
    for (let x = 0, i = y * width; x < width; x++, i++)
      data[i] = (above[x] + below[x] + 3 * (upper[x] + lower[x])) / 64;
  }
}

/** detail.glsl: fills `row` with what a level of the pyramid and all coarser ones add to its row `y`. */
function addedDetail(
  row: Float64Array,
  source: Float32Array,
  coarser: Float32Array,
  channels: number,
  y: number,
  gain: number,
  limit: number,
  most: number,
): void {
  const width = row.length;
  const lastColumn = (width - 1) >> 1;
  const perRow = (lastColumn + 1) * channels;
  const top = Math.max(y - 1, 0) >> 1;
  const lowerShare = y === 0 ? 0 : y & 1 ? 0.25 : 0.75;
  const start = (y * width) | 0;
  // The coarsest level has no second channel, and adds nothing: there this offset and factor is 0.
  const second = channels - 1;
  const strength = gain * limit;
  let upper = (top * perRow) | 0;
  let lower = Math.min(upper + perRow, coarser.length - perRow) | 0;
  let base = coarser[upper] + (coarser[lower] - coarser[upper]) * lowerShare;
  let added = second * (coarser[upper + second] + (coarser[lower + second] - coarser[upper + second]) * lowerShare);
  let detail = Math.min(source[start], most) - base;
  row[0] = added + (strength * detail) / (limit + Math.abs(detail));
  // Two pixels lie between each two columns, a quarter of the way from either.
  for (let column = 0, x = 1; x < width; column++, x += 2) {
    if (column < lastColumn) {
      upper = (upper + channels) | 0;
      lower = (lower + channels) | 0;
    }
    const nextBase = coarser[upper] + (coarser[lower] - coarser[upper]) * lowerShare;
    const nextAdded =
      second * (coarser[upper + second] + (coarser[lower + second] - coarser[upper + second]) * lowerShare);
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

/** boost.frag.glsl: each of the source's pixels, followed by what is added to it. */
function boost(
  data: Float32Array,
  width: number,
  height: number,
  source: Float32Array,
  coarser: Float32Array,
  channels: number,
  gain: number,
  limit: number,
  most: number,
): void {
  const added = new Float64Array(width);
  for (let y = 0, i = 0; y < height; y++) {
    addedDetail(added, source, coarser, channels, y, gain, limit, most);
    for (let x = 0; x < width; x++, i++) {
      data[2 * i] = source[i];
      data[2 * i + 1] = added[x];
    }
  }
}

/** max(0, x), with its corner rounded over ± `radius`. `bend` is 1 / (4 · radius). */
function ramp(x: number, radius: number, bend: number): number {
  if (x <= -radius) return 0;
  return x < radius ? (x + radius) * (x + radius) * bend : x;
}

/** The window and the tone curve of display.frag.glsl, for the row that begins at `start`. */
function toneRow(
  data: Float32Array,
  source: Float32Array,
  added: Float64Array,
  start: number,
  low: number,
  perRange: number,
  toe: number,
  shoulder: number,
  invert: boolean,
): void {
  const toeBend = 0.25 / toe;
  const shoulderBend = 0.25 / shoulder;
  const black = invert ? 1 : 0;
  const way = invert ? -1 : 1;
  for (let x = 0, i = start | 0; x < added.length; x++, i++) {
    const position = Math.min((source[i] + added[x] - low) * perRange, 2);
    data[i] = black + way * Math.min(ramp(position, toe, toeBend) - ramp(position - 1, shoulder, shoulderBend), 1);
  }
}

/** display.frag.glsl. Where `coarser` has 0 `channels`, no detail is added. */
function display(
  data: Float32Array,
  width: number,
  height: number,
  source: Float32Array,
  coarser: Float32Array,
  channels: number,
  gain: number,
  limit: number,
  most: number,
  low: number,
  perRange: number,
  toe: number,
  shoulder: number,
  invert: boolean,
): void {
  const added = new Float64Array(width);
  for (let y = 0; y < height; y++) {
    if (channels) addedDetail(added, source, coarser, channels, y, gain, limit, most);
    toneRow(data, source, added, y * width, low, perRange, toe, shoulder, invert);
  }
}

/** The loops that have a twin in SIMD. Each fills the array that it is given first. */
export const PLAIN_LOOPS = { attenuate, reduce, boost, display };

export type PixelLoops = typeof PLAIN_LOOPS;
