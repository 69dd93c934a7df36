// Which pixels of an X-ray show the patient: not the collimator's shadow, and not burned-in text.
import type { ImageSize } from '../core/image.js';

/** A mask with one cell for each square of `stride` pixels a side. 1 is kept. */
export interface FieldMask extends ImageSize {
  stride: number;
  cells: Uint8Array;
  /** Where a collimator was found: the cells as they would be without it. */
  uncollimated?: Uint8Array;
}

const MAX_SIDE = 512;
/** The collimator's shadow is within this share of the image's range from its darkest or brightest value. */
const FLATNESS = 0.04;
/** An opening fills this much of its convex hull, and of the image. So may a body in air: see convex-body.ts. */
const [MIN_CONVEXITY, MIN_OPENING] = [0.93, 0.15];
/** A letter covers at most this share of the image, and stands out from its surroundings by this share of the range. */
const [MAX_LETTER, LETTER_CONTRAST] = [0.002, 0.08];

/** The connected sets of cells that are 1. It clears them. */
function components(open: Uint8Array, width: number): Int32Array[] {
  const queue = new Int32Array(open.length);
  const found: Int32Array[] = [];
  let end = 0;
  function visit(at: number): void {
    if (at < 0 || at >= open.length || !open[at]) return;
    open[at] = 0;
    queue[end++] = at;
  }
  for (let seed = open.indexOf(1); seed >= 0; seed = open.indexOf(1, seed)) {
    const start = end;
    visit(seed);
    for (let next = start; next < end; next++) {
      const at = queue[next];
      visit(at - width);
      visit(at + width);
      if (at % width) visit(at - 1);
      if ((at + 1) % width) visit(at + 1);
    }
    found.push(queue.subarray(start, end));
  }
  return found;
}

/** The greatest convex function that is nowhere above the finite `values`. It is infinite beyond them. */
function convexBelow(values: Float64Array): Float64Array {
  const hull: number[] = [];
  const slope = (a: number, b: number): number => (values[b] - values[a]) / (b - a);
  values.forEach((value, i) => {
    if (value === Infinity) return;
    while (hull.length > 1 && slope(hull.at(-2)!, hull.at(-1)!) >= slope(hull.at(-1)!, i)) hull.pop();
    hull.push(i);
  });
  const result = values.slice();
  for (let k = 1; k < hull.length; k++) {
    const [a, b] = [hull[k - 1], hull[k]];
    for (let i = a; i < b; i++) result[i] = values[a] + (i - a) * slope(a, b);
  }
  return result;
}

/** Clears the cells outside the largest lit region, if that has the shape of a collimator's opening. */
function clearCollimator({ width, height, cells }: FieldMask, isLit: Uint8Array): void {
  const opening = components(isLit, width).reduce((a, b) => (b.length > a.length ? b : a), new Int32Array(0));
  if (opening.length < MIN_OPENING * cells.length) return;
  // The right edge is negated, so that both are convex functions of the row.
  const edges = [0, 1].map(() => new Float64Array(height).fill(Infinity));
  for (const at of opening) {
    const y = Math.floor(at / width);
    edges[0][y] = Math.min(edges[0][y], at % width);
    edges[1][y] = Math.min(edges[1][y], -(at % width));
  }
  const [left, right] = edges.map(convexBelow);
  const area = (from: Float64Array, to: Float64Array): number =>
    from.reduce((sum, x, y) => sum + Math.max(0, 1 - to[y] - x), 0);
  if (area(edges[0], edges[1]) < MIN_CONVEXITY * area(left, right)) return;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (x < left[y] || x > -right[y]) cells[y * width + x] = 0;
  }
}

/** Clears small marks that have exactly the value `ink`, and a sharp outline. */
function clearText({ width, cells }: FieldMask, values: Float32Array, ink: number, range: number): void {
  const isInk = new Uint8Array(cells.length);
  for (let i = 0; i < isInk.length; i++) isInk[i] = +(values[i] === ink);
  for (const mark of components(isInk, width)) {
    if (mark.length > MAX_LETTER * cells.length) continue;
    let [contrast, count] = [0, 0];
    for (const at of mark) {
      for (const next of [at - width, at - 1, at + 1, at + width]) {
        const difference = Math.abs(values[next] - ink);
        if (difference) [contrast, count] = [contrast + difference, count + 1];
      }
    }
    if (contrast > LETTER_CONTRAST * range * count) for (const at of mark) cells[at] = 0;
  }
}

/** Takes one more cell from every edge, where the penumbra is. */
function eroded({ width, cells }: FieldMask): Uint8Array {
  const kept = cells.slice();
  for (let at = cells.indexOf(0); at >= 0; at = cells.indexOf(0, at + 1)) {
    if (at >= width) kept[at - width] = 0;
    if (at + width < cells.length) kept[at + width] = 0;
    if (at % width) kept[at - 1] = 0;
    if ((at + 1) % width) kept[at + 1] = 0;
  }
  return kept;
}

export function findField(data: ArrayLike<number>, size: ImageSize): FieldMask {
  const stride = Math.ceil(Math.max(size.width, size.height) / MAX_SIDE);
  const [width, height] = [Math.ceil(size.width / stride), Math.ceil(size.height / stride)];
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) values[y * width + x] = data[(y * size.width + x) * stride];
  }
  const field = { width, height, stride, cells: new Uint8Array(values.length).fill(1) };
  const extremes = (): [number, number] => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < values.length; i++) {
      if (!field.cells[i] || !Number.isFinite(values[i])) continue;
      if (values[i] < low) low = values[i];
      if (values[i] > high) high = values[i];
    }
    return [low, high];
  };
  const inks = extremes();
  for (const ink of inks) clearText(field, values, ink, inks[1] - inks[0]);
  const [low, high] = extremes();
  const before = field.cells.slice();
  for (const shade of [low, high]) {
    const isLit = new Uint8Array(values.length);
    for (let i = 0; i < isLit.length; i++) isLit[i] = +(Math.abs(values[i] - shade) > FLATNESS * (high - low));
    clearCollimator(field, isLit);
  }
  const isCollimated = before.some((cell, i) => cell !== field.cells[i]);
  return {
    ...field,
    cells: eroded(field),
    uncollimated: isCollimated ? eroded({ ...field, cells: before }) : undefined,
  };
}
