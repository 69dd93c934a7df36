// AssemblyScript: `scatter` of src/projector/cpu/layout.ts, for 16-bit texels in a brick whose z runs fastest.

/** Moves 8 × 8 texels from rows along x to rows along z. Strides are in bytes. */
function transposeBlock(from: usize, perZ: usize, to: usize, perX: usize, offset: v128, floor: v128): void {
  // The floor is the least 16-bit number unless the texels are Hounsfield units.
  const r0 = i16x8.add(i16x8.max_s(v128.load(from), floor), offset);
  const r1 = i16x8.add(i16x8.max_s(v128.load(from + perZ), floor), offset);
  const r2 = i16x8.add(i16x8.max_s(v128.load(from + 2 * perZ), floor), offset);
  const r3 = i16x8.add(i16x8.max_s(v128.load(from + 3 * perZ), floor), offset);
  const r4 = i16x8.add(i16x8.max_s(v128.load(from + 4 * perZ), floor), offset);
  const r5 = i16x8.add(i16x8.max_s(v128.load(from + 5 * perZ), floor), offset);
  const r6 = i16x8.add(i16x8.max_s(v128.load(from + 6 * perZ), floor), offset);
  const r7 = i16x8.add(i16x8.max_s(v128.load(from + 7 * perZ), floor), offset);
  const any = v128.or(v128.or(v128.or(r0, r1), v128.or(r2, r3)), v128.or(v128.or(r4, r5), v128.or(r6, r7)));
  if (!v128.any_true(any)) return;
  inline.always(storeFour(lowPairs(r0, r1), lowPairs(r2, r3), lowPairs(r4, r5), lowPairs(r6, r7), to, perX));
  inline.always(
    storeFour(highPairs(r0, r1), highPairs(r2, r3), highPairs(r4, r5), highPairs(r6, r7), to + 4 * perX, perX),
  );
}

function lowPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

function highPairs(a: v128, b: v128): v128 {
  return i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Stores the four columns of a 4 × 4 matrix of pairs. */
function storeFour(a: v128, b: v128, c: v128, d: v128, to: usize, perX: usize): void {
  const lowAb = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCd = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAb = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCd = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, i64x2.shuffle(lowAb, lowCd, 0, 2));
  v128.store(to + perX, i64x2.shuffle(lowAb, lowCd, 1, 3));
  v128.store(to + 2 * perX, i64x2.shuffle(highAb, highCd, 0, 2));
  v128.store(to + 3 * perX, i64x2.shuffle(highAb, highCd, 1, 3));
}

/** Moves one plane of at least 8 × 8 texels. The last block along each axis overlaps the one before it. */
export function scatterPlane(
  from: usize,
  perZ: usize,
  to: usize,
  perX: usize,
  width: i32,
  depth: i32,
  offset: i32,
): void {
  const offsets = i16x8.splat(<i16>offset);
  const floor = i16x8.splat(<i16>(offset ? -offset : -32768));
  for (let column = 0; column < width; column += 8) {
    const x = <usize>min(column, width - 8);
    for (let row = 0; row < depth; row += 8) {
      const z = <usize>min(row, depth - 8);
      inline.always(transposeBlock(from + z * perZ + 2 * x, perZ, to + x * perX + 2 * z, perX, offsets, floor));
    }
  }
}
