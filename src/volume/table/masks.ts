import type { Vec3 } from '../../core/vec.js';

export interface Lattice {
  dims: Vec3;
  /** In millimetres. */
  spacing: Vec3;
}

/** 1 or 0 for each cell of a lattice. */
export type Mask = Uint8Array;

export function above(values: Int16Array, threshold: number): Mask {
  const mask = new Uint8Array(values.length);
  for (let i = 0; i < mask.length; i++) mask[i] = (threshold - values[i]) >>> 31;
  return mask;
}

/** Works on four cells at a time, and on the last few alone. */
export function without(mask: Mask, other: Mask): Mask {
  const rest = new Uint8Array(mask.length);
  const [out, a, b] = [rest, mask, other].map(({ buffer }) => new Int32Array(buffer, 0, mask.length >> 2));
  for (let i = 0; i < out.length; i++) out[i] = a[i] & ~b[i];
  for (let i = 4 * out.length; i < rest.length; i++) rest[i] = mask[i] & ~other[i];
  return rest;
}

export const not = (mask: Mask): Mask => without(new Uint8Array(mask.length).fill(1), mask);

export function mark(mask: Mask, cells: Int32Array): void {
  for (let i = 0; i < cells.length; i++) mask[cells[i]] = 1;
}

/** The share of these cells that lie in the mask. */
export function shareIn(mask: Mask, cells: Int32Array): number {
  let count = 0;
  for (let i = 0; i < cells.length; i++) count += mask[cells[i]];
  return count / cells.length;
}

/** A ball as rows along x: the y and z of each, and its half length. */
function ballRows([sx, sy, sz]: Vec3, radius: number): Int32Array {
  const rows: number[] = [];
  const [ny, nz] = [Math.floor(radius / sy), Math.floor(radius / sz)];
  for (let z = -nz; z <= nz; z++) {
    for (let y = -ny; y <= ny; y++) {
      const rest = radius ** 2 - (y * sy) ** 2 - (z * sz) ** 2;
      if (rest >= 0) rows.push(y, z, Math.floor(Math.sqrt(rest) / sx));
    }
  }
  return Int32Array.from(rows);
}

/** Every cell within `radius` of the mask. It works run by run, so a solid body costs little. */
export function grow(mask: Mask, { dims: [nx, ny, nz], spacing }: Lattice, radius: number): Mask {
  const ball = ballRows(spacing, radius);
  const grown = new Uint8Array(mask.length);
  for (let first = mask.indexOf(1), end; first >= 0; first = mask.indexOf(1, end)) {
    const row = Math.floor(first / nx);
    const rowStart = row * nx;
    for (end = first; end < rowStart + nx && mask[end];) end++;
    for (let b = 0; b < ball.length; b += 3) {
      const y = (row % ny) + ball[b];
      const z = Math.floor(row / ny) + ball[b + 1];
      if (y < 0 || y >= ny || z < 0 || z >= nz) continue;
      const start = (z * ny + y) * nx;
      grown.fill(
        1,
        start + Math.max(0, first - rowStart - ball[b + 2]),
        start + Math.min(nx, end - rowStart + ball[b + 2]),
      );
    }
  }
  return grown;
}

/** The part of a mask that a ball of this radius can reach from within. The lattice's sides do not stop the ball. */
export const thickOf = (mask: Mask, lattice: Lattice, radius: number): Mask =>
  grow(without(mask, grow(not(mask), lattice, radius)), lattice, radius);

/** The mask and each cell that touches it, at a face or an edge. */
export const growByOne = (mask: Mask, { dims }: Lattice): Mask => grow(mask, { dims, spacing: [1, 1, 1] }, 1.5);

export interface Part {
  /** Valid only during the visit. */
  cells: Int32Array;
  /** The number of cells that it spans along each axis. */
  span: Vec3;
  /** Whether it reaches a side of the lattice. */
  open: boolean;
}

/** The longest side of a part's box, in millimetres. */
export const lengthOf = ({ span }: Part, { spacing }: Lattice): number =>
  Math.max(span[0] * spacing[0], span[1] * spacing[1], span[2] * spacing[2]);

/** Visits each connected part of a mask. Given an axis as `across`, it treats each slice across that axis alone. */
export function forEachPart(mask: Mask, dims: Vec3, visit: (part: Part) => void, across = -1): void {
  const left = mask.slice();
  const queue = new Int32Array(mask.length);
  const [nx, ny] = dims;
  const strides = Int32Array.of(1, nx, nx * ny);
  const [at, low, high] = [0, 1, 2].map(() => new Int32Array(3));
  for (let seed = left.indexOf(1); seed >= 0; seed = left.indexOf(1, seed)) {
    let count = 0;
    let open = false;
    low.set(dims);
    high.fill(0);
    left[(queue[count++] = seed)] = 0;
    for (let next = 0; next < count; next++) {
      const cell = queue[next];
      const row = (cell / nx) | 0;
      at[0] = cell - row * nx;
      at[2] = row / ny;
      at[1] = row - at[2] * ny;
      for (let axis = 0; axis < 3; axis++) {
        if (at[axis] < low[axis]) low[axis] = at[axis];
        if (at[axis] > high[axis]) high[axis] = at[axis];
        if (axis === across) continue;
        const stride = strides[axis];
        if (at[axis] === 0) open = true;
        else if (left[cell - stride]) left[(queue[count++] = cell - stride)] = 0;
        if (at[axis] === dims[axis] - 1) open = true;
        else if (left[cell + stride]) left[(queue[count++] = cell + stride)] = 0;
      }
    }
    visit({ cells: queue.subarray(0, count), open, span: [0, 1, 2].map((axis) => high[axis] - low[axis] + 1) as Vec3 });
  }
}
