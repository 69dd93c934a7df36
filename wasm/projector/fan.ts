// AssemblyScript: the exact linear GJP for a fan of rays, as src/projector/cpu/fan.ts describes it. In each slice the whole
// fan lies between the same two rows of texels, so two loads serve four rays.
import { SUMS } from './sums';

/** So many slices are summed in float32, and their rows stay in the cache from one group of rays to the next. */
const BATCH = 64;
/** Places along a row are whole numbers of 2⁻³² texels, so every brick agrees on whose a sample is. */
const ONE: f64 = 4294967296;
/** Counted from the first of eight texels, a place has three whole bits. */
const FRACTION_BITS = 29;
/** More than rounding can move a place, in texels. */
const MARGIN: f64 = 1e-3;

// What the rays share in one slice.
const SLICES: usize = memory.data(64 * BATCH, 16);
/** From the lowest place of four rays to each one's. */
const OFFSETS = 0;
/** The share of the second row. */
const SHARE = 16;
/** The lowest place of rays 0 to 3, and the way from each ray to the next. */
const START = 32;
const PITCH = 40;
const ROW = 48;

// Constants are loaded from memory, or V8 would build them anew in each turn of the loop.
const STATE: usize = memory.data(16 * 8, 16);
const PICK_STEP = 0;
const FIRST_PICKS = 16;
const FRACTION = 32;
const PER_FRACTION = 48;
const LOW_HALF = 64;
const KNEE = 80;
const TOTAL = 96;
const EXCESS = 112;

function lerp(from: v128, to: v128, f: v128): v128 {
  return f32x4.add(from, f32x4.mul(f, f32x4.sub(to, from)));
}

/** Between the two texels in each lane. */
function along(pairs: v128, f: v128): v128 {
  const near = f32x4.convert_i32x4_s(v128.and(pairs, v128.load(STATE, LOW_HALF)));
  return lerp(near, f32x4.convert_i32x4_s(i32x4.shr_u(pairs, 16)), f);
}

/** Adds four rays' samples in some of the batch's slices. With `atEdge`, some may lie outside the row's `length`. */
function walk(ray: i64, from: i32, to: i32, strideB: usize, length: i32, atEdge: bool, hasKnee: bool): void {
  let total = v128.load(STATE, TOTAL);
  let excess = v128.load(STATE, EXCESS);
  for (let slice = SLICES + 64 * from, end = SLICES + 64 * to; slice < end; slice += 64) {
    const lowest = load<i64>(slice, START) + ray * load<i64>(slice, PITCH);
    const first = <i32>(lowest >> 32);
    const places = i32x4.add(i32x4.splat((<u32>lowest) >> (32 - FRACTION_BITS)), v128.load(slice, OFFSETS));
    const texels = i32x4.shr_u(places, FRACTION_BITS);
    let picks = i32x4.add(i32x4.mul(texels, v128.load(STATE, PICK_STEP)), v128.load(STATE, FIRST_PICKS));
    // A pick that is out of range gives 0.
    if (atEdge) picks = v128.or(picks, i32x4.ge_u(i32x4.add(texels, i32x4.splat(first)), i32x4.splat(length)));
    const f = f32x4.mul(
      f32x4.convert_i32x4_s(v128.and(places, v128.load(STATE, FRACTION))),
      v128.load(STATE, PER_FRACTION),
    );
    const at = load<usize>(slice, ROW) + 2 * first;
    const upper = inline.always(along(i8x16.swizzle(v128.load(at), picks), f));
    const lower = inline.always(along(i8x16.swizzle(v128.load(at + strideB), picks), f));
    const value = lerp(upper, lower, v128.load(slice, SHARE));
    total = f32x4.add(total, value);
    if (hasKnee) excess = f32x4.add(excess, f32x4.sub(value, f32x4.pmin(v128.load(STATE, KNEE), value)));
  }
  v128.store(STATE, total, TOTAL);
  v128.store(STATE, excess, EXCESS);
}

/** Reads each cache line that the rays will. WebAssembly has no prefetch, but these loads wait for memory side by side. */
function touch(count: i32, firstRay: i64, rayCount: i64, strideB: usize, length: i32): void {
  let bits = 0;
  for (let slice = SLICES; slice < SLICES + 64 * count; slice += 64) {
    const one = <i32>((load<i64>(slice, START) + firstRay * load<i64>(slice, PITCH)) >> 32);
    const other = <i32>((load<i64>(slice, START) + (firstRay + rayCount) * load<i64>(slice, PITCH)) >> 32);
    const row = load<usize>(slice, ROW);
    const last = row + 2 * min(max(max(one, other), 0), length);
    for (let at = row + 2 * min(max(min(one, other), 0), length); at < last; at += 64)
      bits |= load<u8>(at) | load<u8>(at + strideB);
    bits |= load<u8>(last) | load<u8>(last + strideB);
  }
  // Without a use, the loads would be optimised away.
  store<i32>(STATE, bits, TOTAL);
}

// The slices, from `spanFrom` to short of `spanTo`, that are left after each `narrow`.
let spanFrom = 0;
let spanTo = 0;

/** Keeps the slices k in which `atFirst + k · slope` is above 0. */
function narrow(atFirst: f64, slope: f64): void {
  const keepsFirst = atFirst + spanFrom * slope > 0;
  const keepsLast = atFirst + (spanTo - 1) * slope > 0;
  // Mostly all go or all stay, which spares the division.
  if (keepsFirst == keepsLast) {
    if (!keepsFirst) spanTo = spanFrom;
    return;
  }
  const crossing = <i32>ceil(min(max(-atFirst / slope, <f64>spanFrom), <f64>spanTo));
  if (slope > 0) spanFrom = crossing;
  else spanTo = crossing;
}

/**
 * Adds the rays from `firstRay` on to `SUMS`, over the slices from `firstSlice` to short of `endSlice`. Its caller explains the
 * float64 values. `texels` is the address of the brick's texel at (lowA, lowB) in the first of those slices.
 */
export function addFan(
  firstRay: i32,
  rayCount: i32,
  firstSlice: i32,
  endSlice: i32,
  texels: usize,
  strideB: i32,
  strideM: i32,
  lowA: i32,
  highA: i32,
  lowB: i32,
  highB: i32,
  originA: f64,
  stepA: f64,
  originPerRay: f64,
  stepPerRay: f64,
  originB: f64,
  stepB: f64,
  square0: f64,
  square1: f64,
  square2: f64,
  knee: f32,
): void {
  v128.store(STATE, i32x4.splat(0x02020202), PICK_STEP);
  v128.store(STATE, i32x4.splat(0x03020100), FIRST_PICKS);
  v128.store(STATE, i32x4.splat((1 << FRACTION_BITS) - 1), FRACTION);
  v128.store(STATE, f32x4.splat(1 / <f32>(1 << FRACTION_BITS)), PER_FRACTION);
  v128.store(STATE, i32x4.splat(0xffff), LOW_HALF);
  v128.store(STATE, f32x4.splat(knee), KNEE);
  const length = highA - lowA;

  for (let next = firstSlice; next < endSlice;) {
    let count = 0;
    let batch = 0;
    for (; count < BATCH && next < endSlice; next++) {
      const across = originB + next * stepB;
      const row = <i32>floor(across);
      // The fan is flat, so the slices in which it is within the brick follow each other.
      if (row < lowB || row >= highB) continue;
      if (!count) batch = next;
      const slice = SLICES + 64 * count++;
      const pitch = <i64>nearest((originPerRay + next * stepPerRay) * ONE);
      const lowest = min<i64>(3 * pitch, 0);
      for (let lane = 0; lane < 4; lane++) {
        store<i32>(slice + 4 * lane, <i32>((lane * pitch - lowest) >> (32 - FRACTION_BITS)), OFFSETS);
      }
      v128.store(slice, f32x4.splat(<f32>(across - row)), SHARE);
      store<i64>(slice, <i64>nearest((originA + next * stepA) * ONE) + lowest - ((<i64>lowA) << 32), START);
      store<i64>(slice, pitch, PITCH);
      store<usize>(slice, texels + (row - lowB) * strideB + (next - firstSlice) * strideM, ROW);
    }
    if (!count) return;

    touch(count, firstRay, rayCount, strideB, length);
    const lowLane = load<i64>(SLICES, PITCH) < 0 ? 3 : 0;
    for (let ray = firstRay & ~3; ray < firstRay + rayCount; ray += 4) {
      const lowSlope = stepA + (ray + lowLane) * stepPerRay;
      const highSlope = stepA + (ray + 3 - lowLane) * stepPerRay;
      const lowPlace = originA + (ray + lowLane) * originPerRay + batch * lowSlope;
      const highPlace = originA + (ray + 3 - lowLane) * originPerRay + batch * highSlope;
      // First the slices in which any of the four may be within the brick, then those in which all are for certain.
      spanFrom = 0;
      spanTo = count;
      narrow(highPlace - lowA + MARGIN, highSlope);
      narrow(highA - lowPlace + MARGIN, -lowSlope);
      const from = spanFrom;
      const to = spanTo;
      if (from == to) continue;
      narrow(lowPlace - lowA - MARGIN, lowSlope);
      narrow(highA - highPlace - MARGIN, -highSlope);

      v128.store(STATE, f32x4.splat(0), TOTAL);
      v128.store(STATE, f32x4.splat(0), EXCESS);
      if (from < spanFrom) walk(ray, from, spanFrom, strideB, length, true, true);
      if (isFinite(knee)) inline.always(walk(ray, spanFrom, spanTo, strideB, length, false, true));
      else inline.always(walk(ray, spanFrom, spanTo, strideB, length, false, false));
      if (spanTo < to) walk(ray, spanTo, to, strideB, length, true, true);

      for (let i = max(ray, firstRay); i < min(ray + 4, firstRay + rayCount); i++) {
        const stepMm = sqrt(square0 + i * (square1 + i * square2));
        const sums = SUMS + 16 * (i - firstRay);
        store<f64>(sums, load<f64>(sums) + stepMm * load<f32>(STATE + 4 * (i - ray), TOTAL));
        store<f64>(sums, load<f64>(sums, 8) + stepMm * load<f32>(STATE + 4 * (i - ray), EXCESS), 8);
      }
    }
  }
}
