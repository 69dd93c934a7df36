import type { Vec3 } from '../../core/vec.js';

export interface Lattice {
  dims: Vec3;
  /** In millimetres. */
  spacing: Vec3;
}

/** One bit for each cell of a lattice, x fastest, so that every operation works on 32 cells at a time. */
export type BitMask = Int32Array;

/** The axis of a lattice that is nearest to a direction in its cells. */
export function nearestAxis(direction: Vec3, spacing: Vec3): number {
  const lengths = direction.map((n, axis) => Math.abs(n * spacing[axis]));
  return lengths.indexOf(Math.max(...lengths));
}

/** One cell to each side across an axis, as the reach of a box. */
export const sidewaysOf = (along: number): Vec3 => [0, 1, 2].map((axis) => +(axis !== along)) as Vec3;

/** The whole cells along each axis that fit in a length. */
export const cellsIn = (mm: number, { spacing }: Lattice): Vec3 =>
  spacing.map((step) => Math.floor(mm / step + 1e-6)) as Vec3;

export const emptyMask = ({ dims: [nx, ny, nz] }: Lattice): BitMask => new Int32Array((nx * ny * nz + 31) >> 5);

export const has = (mask: BitMask, cell: number): number => (mask[cell >> 5] >>> cell) & 1;

/** Sets the cells from `first` to before `end`. */
export function setRun(mask: BitMask, first: number, end: number): void {
  for (let cell = first; cell < end; cell = (cell | 31) + 1) {
    mask[cell >> 5] |= (-1 >>> (32 - Math.min(32, end - cell))) << cell;
  }
}

/** `above` for four bytes at a time: a byte is above the threshold if adding 255 less the threshold carries out of it. */
function setBytesAbove(mask: BitMask, quads: Int32Array, threshold: number): void {
  const added = Math.imul(255 - threshold, 0x01010101);
  for (let i = 0; i < quads.length; i++) {
    const quad = quads[i];
    const carries = (quad & added) | ((quad | added) & ((quad & 0x7f7f7f7f) + (added & 0x7f7f7f7f)));
    // The product gathers the top bits of the four bytes in its own top four.
    mask[i >> 3] |= (Math.imul(carries & 0x80808080, 0x00204081) >>> 28) << (4 * i);
  }
}

export function above(values: Uint8Array | Float32Array, threshold: number): BitMask {
  const mask = new Int32Array((values.length + 31) >> 5);
  let cell = 0;
  if (values instanceof Uint8Array && values.byteOffset === 0 && threshold >= 0 && threshold < 256) {
    setBytesAbove(mask, new Int32Array(values.buffer, 0, values.length >> 2), Math.floor(threshold));
    cell = values.length & ~3;
  }
  for (; cell < values.length; cell++) mask[cell >> 5] |= +(values[cell] > threshold) << cell;
  return mask;
}

/** ((a ^ flipA) & (b ^ flipB)) ^ flipResult: one loop for all three operations on two masks. */
function combine(a: BitMask, flipA: number, b: BitMask, flipB: number, flipResult: number): BitMask {
  const result = new Int32Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = ((a[i] ^ flipA) & (b[i] ^ flipB)) ^ flipResult;
  return result;
}

export const both = (a: BitMask, b: BitMask): BitMask => combine(a, 0, b, 0, 0);
export const either = (a: BitMask, b: BitMask): BitMask => combine(a, -1, b, -1, -1);
export const without = (a: BitMask, b: BitMask): BitMask => combine(a, 0, b, -1, 0);

function invertInPlace(mask: BitMask, { dims }: Lattice): BitMask {
  for (let i = 0; i < mask.length; i++) mask[i] = ~mask[i];
  // The bits beyond the last cell stay 0.
  mask[mask.length - 1] &= -1 >>> -(dims[0] * dims[1] * dims[2]);
  return mask;
}

export const not = (mask: BitMask, lattice: Lattice): BitMask => invertInPlace(mask.slice(), lattice);

/** The cells on the six sides of a lattice. */
export function borderOf(lattice: Lattice): BitMask {
  const [nx, ny, nz] = lattice.dims;
  const inner = emptyMask(lattice);
  for (let z = 1; z < nz - 1; z++) {
    for (let y = 1; y < ny - 1; y++) setRun(inner, (z * ny + y) * nx + 1, (z * ny + y + 1) * nx - 1);
  }
  return not(inner, lattice);
}

export function countOf(mask: BitMask): number {
  let count = 0;
  for (let i = 0; i < mask.length; i++) {
    if (mask[i] === -1) count += 32;
    else for (let bits = mask[i]; bits; bits &= bits - 1) count++;
  }
  return count;
}

/** The 32 cells from `cell` on. Those beyond either end of the mask are 0. */
export function bitsAt(mask: BitMask, cell: number): number {
  const word = cell >> 5;
  const low = word >= 0 && word < mask.length ? mask[word] : 0;
  const high = word >= -1 && word + 1 < mask.length ? mask[word + 1] : 0;
  return (low >>> cell) | ((high << 1) << ~cell);
}

const neighbourMasks = new WeakMap<Vec3, BitMask[]>();

/** For each axis, the cells that have a next one along it. */
function neighboursOf(lattice: Lattice): BitMask[] {
  const [nx, ny, nz] = lattice.dims;
  const strides = [1, nx, nx * ny, nx * ny * nz];
  function hasNext(axis: number): BitMask {
    const [mask, stride, period] = [emptyMask(lattice), strides[axis], strides[axis + 1]];
    for (let start = 0; start < strides[3]; start += period) setRun(mask, start, start + period - stride);
    return mask;
  }
  if (!neighbourMasks.has(lattice.dims)) neighbourMasks.set(lattice.dims, [0, 1, 2].map(hasNext));
  return neighbourMasks.get(lattice.dims)!;
}

/**
 * Joins each cell with the one `stride` further, wherever `hasNext` says that this is its neighbour. It works in
 * place: each of the two passes reads only words that it has not yet written.
 */
function spread(mask: BitMask, hasNext: BitMask, stride: number): void {
  const words = stride >> 5;
  const shift = stride & 31;
  const last = mask.length - 1;
  for (let from = words; from <= last; from++) {
    const high = from < last ? mask[from + 1] : 0;
    mask[from - words] |= ((mask[from] >>> shift) | ((high << 1) << ~shift)) & hasNext[from - words];
  }
  for (let from = last - words; from >= 0; from--) {
    const low = from > 0 ? mask[from - 1] & hasNext[from - 1] : 0;
    mask[from + words] |= ((mask[from] & hasNext[from]) << shift) | ((low >>> 1) >>> ~shift);
  }
}

function dilateInPlace(mask: BitMask, lattice: Lattice, reach: Vec3): BitMask {
  const { dims } = lattice;
  for (let axis = 0, stride = 1; axis < 3; stride *= dims[axis++]) {
    for (let step = 0; step < reach[axis] && dims[axis] > 1; step++) spread(mask, neighboursOf(lattice)[axis], stride);
  }
  return mask;
}

/** Dilation by a box that reaches so many cells along each axis. */
export const dilate = (mask: BitMask, lattice: Lattice, reach: Vec3 = [1, 1, 1]): BitMask =>
  dilateInPlace(mask.slice(), lattice, reach);

/** Erosion by such a box. The lattice's sides take nothing away. */
export const erode = (mask: BitMask, lattice: Lattice, reach: Vec3): BitMask =>
  invertInPlace(dilateInPlace(not(mask, lattice), lattice, reach), lattice);

/** Morphological opening: the part of a mask that such a box fits in. */
export const thickOf = (mask: BitMask, lattice: Lattice, reach: Vec3): BitMask =>
  dilateInPlace(erode(mask, lattice, reach), lattice, reach);

/** The first cell from `cell` on, and before `end`, whose bit differs from those of `skip`, which is 0 or −1. */
function nextChange(mask: BitMask, cell: number, end: number, skip: number): number {
  for (; cell < end; cell = (cell | 31) + 1) {
    const bits = (mask[cell >> 5] ^ skip) >> cell;
    if (bits) return Math.min(end, cell + 31 - Math.clz32(bits & -bits));
  }
  return end;
}

/** The mask's runs along x, in order: each one's first cell, and the cell after its last. None spans two rows. */
export function runsOf(mask: BitMask, { dims: [nx, ny, nz] }: Lattice): number[] {
  const runs: number[] = [];
  const count = nx * ny * nz;
  for (let first = nextChange(mask, 0, count, 0); first < count;) {
    const end = nextChange(mask, first, first - (first % nx) + nx, -1);
    runs.push(first, end);
    first = nextChange(mask, end, count, 0);
  }
  return runs;
}
