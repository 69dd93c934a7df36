// AssemblyScript: `addRun` of src/projector/cpu/kernels.ts for four rays at once, one in each SIMD lane.
import { interpolate } from './interpolate';
import { SUMS } from './sums';

export { SUMS };
export { addFan } from './fan';
export { scatterPlane } from './scatter';
export { addSlices, TABLE_BYTES, TEXELS_PER_SUM } from './shear';
export { LINE, warpRow } from './warp';

/** Memory from here on is the caller's. */
export const HEAP: usize = __heap_base;

/** A place within a voxel is a whole number of 2⁻³¹. Adding is then exact, and the sign bit is the carry. */
const BITS = 31;
const ONE: f64 = 2147483648;
const FRACTION: i32 = 0x7fffffff;
/** Sums move from float32 to float64 after so many samples. */
const STRETCH = 128;

// The waiting runs: one vector of four lanes for each of these.
const LANES: usize = memory.data(16 * 16, 16);
const AT = 0;
const STEP = 16;
const U = 32;
const V = 48;
const DU = 64;
const DV = 80;
const LEFT = 96;
const PIXEL = 112;
const TOTAL = 128;
const EXCESS = 144;
const WEIGHT = 160; // Two vectors, of float64.
// Constants are loaded from memory, or V8 would build them anew in each turn of the loop.
const PER_ONE = 192;
const MASK = 208;
const KNEE = 224;

let waiting = 0;
let strideA: i32 = 0;
let strideB: i32 = 0;
let texelBytes = 2;
let isSpline: bool = false;
let hasKnee: bool = false;

/** Sets what the following runs have in common. An infinite knee is none. */
export function begin(bytes: i32, spline: bool, knee: f32): void {
  texelBytes = bytes;
  isSpline = spline;
  hasKnee = isFinite(knee);
  v128.store(LANES, f32x4.splat(<f32>(1 / ONE)), PER_ONE);
  v128.store(LANES, i32x4.splat(FRACTION), MASK);
  v128.store(LANES, f32x4.splat(knee), KNEE);
}

function eased(f: v128): v128 {
  return f32x4.mul(f32x4.mul(f, f), f32x4.sub(f32x4.splat(3), f32x4.add(f, f)));
}

/** Takes each lane `count` samples on. `Fetch` is the type of one load: a texel, or two that lie side by side. */
function walk<Texel, Fetch>(count: i32, a: i32, b: i32, spline: bool, excessToo: bool): void {
  const alongA = i32x4.splat(a);
  const alongB = i32x4.splat(b);
  const perOne = v128.load(LANES, PER_ONE);
  const mask = v128.load(LANES, MASK);
  let at = v128.load(LANES, AT);
  let u = v128.load(LANES, U);
  let v = v128.load(LANES, V);
  let total = f32x4.splat(0);
  let excess = total;
  do {
    let f = f32x4.mul(f32x4.convert_i32x4_s(u), perOne);
    let g = f32x4.mul(f32x4.convert_i32x4_s(v), perOne);
    if (spline) {
      f = eased(f);
      g = eased(g);
    }
    const value = inline.always(interpolate<Texel, Fetch>(at, a, b, f, g));
    total = f32x4.add(total, value);
    if (excessToo) excess = f32x4.add(excess, f32x4.sub(value, f32x4.pmin(v128.load(LANES, KNEE), value)));

    u = i32x4.add(u, v128.load(LANES, DU));
    v = i32x4.add(v, v128.load(LANES, DV));
    const carries = i32x4.add(v128.and(i32x4.shr_s(u, BITS), alongA), v128.and(i32x4.shr_s(v, BITS), alongB));
    at = i32x4.add(at, i32x4.add(v128.load(LANES, STEP), carries));
    u = v128.and(u, mask);
    v = v128.and(v, mask);
  } while (--count);
  v128.store(LANES, at, AT);
  v128.store(LANES, u, U);
  v128.store(LANES, v, V);
  v128.store(LANES, total, TOTAL);
  v128.store(LANES, excess, EXCESS);
}

function walkAny(count: i32): void {
  const isPaired = strideA == texelBytes;
  if (texelBytes == 2) {
    if (isPaired) walk<u16, u32>(count, strideA, strideB, isSpline, hasKnee);
    else walk<u16, u16>(count, strideA, strideB, isSpline, hasKnee);
  } else if (isPaired) walk<f32, u64>(count, strideA, strideB, isSpline, hasKnee);
  else walk<f32, f32>(count, strideA, strideB, isSpline, hasKnee);
}

/** Finishes the waiting runs. A lane with none left follows one that has, so the loop needs no mask. */
export function flush(): void {
  waiting = 0;
  for (;;) {
    let count = STRETCH;
    let leader: usize = 0;
    for (let lane = LANES; lane < LANES + 16; lane += 4) {
      if (load<i32>(lane, LEFT) == 0) continue;
      count = min(count, load<i32>(lane, LEFT));
      leader = lane;
    }
    if (!leader) return;
    for (let lane = LANES; lane < LANES + 16; lane += 4) {
      if (load<i32>(lane, LEFT) > 0) continue;
      for (let field: usize = AT; field < <usize>LEFT; field += 16) store<i32>(lane + field, load<i32>(leader + field));
    }
    walkAny(count);
    for (let lane = LANES; lane < LANES + 16; lane += 4) {
      if (load<i32>(lane, LEFT) == 0) continue;
      store<i32>(lane, load<i32>(lane, LEFT) - count, LEFT);
      const sums = SUMS + 16 * load<usize>(lane, PIXEL);
      const weight = load<f64>(2 * lane - LANES, WEIGHT);
      store<f64>(sums, load<f64>(sums) + weight * load<f32>(lane, TOTAL));
      store<f64>(sums, load<f64>(sums, 8) + weight * load<f32>(lane, EXCESS), 8);
    }
  }
}

/** Adds a run to a pixel's sums, by the time that `flush` returns. Addresses and strides are in bytes. */
export function addRun(
  pixel: i32,
  weight: f64,
  plane: usize,
  count: i32,
  strideM: i32,
  a: i32,
  b: i32,
  u: f64,
  v: f64,
  du: f64,
  dv: f64,
): void {
  if (waiting == 4 || a != strideA || b != strideB) flush();
  strideA = a;
  strideB = b;
  // Rounding towards zero keeps the last sample short of where it was put, and so within the brick.
  const fixedU = <i64>(u * ONE);
  const fixedV = <i64>(v * ONE);
  const fixedDu = <i64>(du * ONE);
  const fixedDv = <i64>(dv * ONE);
  const lane = LANES + 4 * waiting++;
  store<i32>(lane, <i32>plane + <i32>(fixedU >> BITS) * a + <i32>(fixedV >> BITS) * b, AT);
  store<i32>(lane, strideM + <i32>(fixedDu >> BITS) * a + <i32>(fixedDv >> BITS) * b, STEP);
  store<i32>(lane, (<i32>fixedU) & FRACTION, U);
  store<i32>(lane, (<i32>fixedV) & FRACTION, V);
  store<i32>(lane, (<i32>fixedDu) & FRACTION, DU);
  store<i32>(lane, (<i32>fixedDv) & FRACTION, DV);
  store<i32>(lane, count, LEFT);
  store<i32>(lane, pixel, PIXEL);
  store<f64>(2 * lane - LANES, weight, WEIGHT);
}
