// AssemblyScript: the loops that each sample of a 16-bit CT goes through, eight at a time and in place. They may run up
// to seven samples past `end`. Their twins are in src/io/dicom/stored-bits.ts and src/io/raster/voxel-store.ts.

/** Shifts each sample up, and then down with or without its sign. */
export function keepBits(end: usize, up: i32, down: i32, isSigned: bool): void {
  for (let at: usize = 0; at < end; at += 16) {
    const raised = i16x8.shl(v128.load(at), up);
    v128.store(at, isSigned ? i16x8.shr_s(raised, down) : i16x8.shr_u(raised, down));
  }
}

function valuesOf(stored: v128, slope: v128, intercept: v128, low: v128, high: v128, empty: v128): v128 {
  const isPadding = v128.and(i32x4.ge_s(stored, low), i32x4.le_s(stored, high));
  return v128.bitselect(empty, i32x4.add(i32x4.mul(stored, slope), intercept), isPadding);
}

/** Makes each sample a signed value, or `empty` if it is from `low` to `high`. False if a value does not fit. */
export function rescale(end: usize, isSigned: bool, slope: i32, intercept: i32, low: i32, high: i32, empty: i32): bool {
  const slopes = i32x4.splat(slope);
  const intercepts = i32x4.splat(intercept);
  const lows = i32x4.splat(low);
  const highs = i32x4.splat(high);
  const empties = i32x4.splat(empty);
  let least = i32x4.splat(0);
  let most = least;
  for (let at: usize = 0; at < end; at += 16) {
    const first = isSigned ? v128.load16x4_s(at) : v128.load16x4_u(at);
    const second = isSigned ? v128.load16x4_s(at, 8) : v128.load16x4_u(at, 8);
    const lower = inline.always(valuesOf(first, slopes, intercepts, lows, highs, empties));
    const upper = inline.always(valuesOf(second, slopes, intercepts, lows, highs, empties));
    least = i32x4.min_s(least, i32x4.min_s(lower, upper));
    most = i32x4.max_s(most, i32x4.max_s(lower, upper));
    v128.store(at, i16x8.narrow_i32x4_s(lower, upper));
  }
  return !v128.any_true(v128.or(i32x4.lt_s(least, i32x4.splat(-0x8000)), i32x4.gt_s(most, i32x4.splat(0x7fff))));
}
