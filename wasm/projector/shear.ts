// AssemblyScript: the first half of src/projector/cpu/shear-warp.ts. It adds up a brick's slices, each scaled and shifted
// onto one grid. A slice is scaled alike in all of its rows, so one table of weights serves them all, and four samples
// come from one load.

/** So many slices are summed in registers, as integers: 15 bits of texel, 11 of weight, and 4 for this. */
const BATCH = 16;
const WEIGHT_ONE = 2048;
/** Four of the grid's columns in one slice: the bytes to pick from eight texels, their weights, and where those begin. */
const PICKS = 0;
const WEIGHTS = 16;
const OFFSET = 32;
const TAPS_BYTES = 48;
/** One row of the grid in one slice: the share of the second row of texels, and the address of the first. */
const SHARE = 0;
const ADDRESS = 16;
const ROWS: usize = memory.data(32 * BATCH, 16);

/** Fills one entry of the table. Column i lies at `shift + i · pitch`, and counts if that is from `low` to short of `high`. */
function setTaps(taps: usize, firstColumn: i32, shift: f64, pitch: f64, low: i32, high: i32): bool {
  const first = min(max(<i32>floor(shift + firstColumn * pitch), low), high);
  let isUsed = false;
  store<i32>(taps, 2 * (first - low), OFFSET);
  for (let lane = 0; lane < 4; lane++) {
    const place = shift + (firstColumn + lane) * pitch;
    const texel = <i32>floor(place);
    const far = <i32>((place - texel) * WEIGHT_ONE + 0.5);
    const isOwn = texel >= low && texel < high;
    store<i32>(taps + 4 * lane, 0x03020100 + 0x02020202 * (isOwn ? texel - first : 0), PICKS);
    store<i32>(taps + 4 * lane, isOwn ? (far << 16) | (WEIGHT_ONE - far) : 0, WEIGHTS);
    isUsed = isUsed || isOwn;
  }
  return isUsed;
}

/** Adds `count` slices to `groups` times four pixels of a row. */
function addRow(pixels: usize, groups: i32, taps: usize, rows: usize, count: i32, strideB: usize, knee: i32): void {
  const knees = i32x4.splat(knee);
  const kneeSums = i32x4.splat(knee * count);
  const end = rows + 32 * count;
  for (; groups > 0; groups--, pixels += 32, taps += BATCH * TAPS_BYTES) {
    let total = i32x4.splat(0);
    let capped = total;
    let row = rows;
    let tap = taps;
    do {
      const at = load<usize>(row, ADDRESS) + load<usize>(tap, OFFSET);
      // The products are signed, so a texel gives up its last bit.
      const near = i16x8.shr_u(v128.load(at), 1);
      const rise = i16x8.sub(i16x8.shr_u(v128.load(at + strideB), 1), near);
      const blend = i16x8.add(near, i16x8.q15mulr_sat_s(rise, v128.load(row, SHARE)));
      const value = i32x4.dot_i16x8_s(i8x16.swizzle(blend, v128.load(tap, PICKS)), v128.load(tap, WEIGHTS));
      total = i32x4.add(total, value);
      capped = i32x4.add(capped, i32x4.max_s(value, knees));
      tap += TAPS_BYTES;
      row += 32;
    } while (row < end);
    const sums = f32x4.convert_i32x4_s(total);
    const excesses = f32x4.convert_i32x4_s(i32x4.sub(capped, kneeSums));
    v128.store(pixels, f32x4.add(v128.load(pixels), f32x4.shuffle(sums, excesses, 0, 4, 1, 5)));
    v128.store(pixels, f32x4.add(v128.load(pixels, 16), f32x4.shuffle(sums, excesses, 2, 6, 3, 7)), 16);
  }
}

/** A sum times this is in texel values. */
export const TEXELS_PER_SUM: f64 = 2.0 / WEIGHT_ONE;
/** The room that the table needs for every four columns. */
export const TABLE_BYTES = BATCH * TAPS_BYTES;

/**
 * Adds the slices from `lowM` to short of `highM` to `image`, where each pixel is two float32: its sum and its excess over
 * the knee. `spans` has two int32 for each row: the first slice in which it can meet anything, and the one after the last.
 * `Shear` explains the float64 values, and `texels` is the address of the brick's texel (lowA, lowB, lowM).
 */
export function addSlices(
  image: usize,
  spans: usize,
  table: usize,
  left: i32,
  top: i32,
  groups: i32,
  height: i32,
  texels: usize,
  strideB: i32,
  strideM: i32,
  lowA: i32,
  lowB: i32,
  lowM: i32,
  highA: i32,
  highB: i32,
  highM: i32,
  plane: f64,
  divergence: f64,
  slopeA: f64,
  slopeB: f64,
  pitchA: f64,
  pitchB: f64,
  knee: f64,
): void {
  const kneeSum = <i32>(min(knee, 0x10000) / TEXELS_PER_SUM);
  for (let batch = lowM; batch < highM; batch += BATCH) {
    const batchEnd = min(batch + BATCH, highM);
    let firstGroup = groups;
    let lastGroup = -1;
    for (let slice = batch; slice < batchEnd; slice++) {
      const depth = slice - plane;
      for (let group = 0; group < groups; group++) {
        const taps = table + group * TABLE_BYTES + (slice - batch) * TAPS_BYTES;
        if (!setTaps(taps, left + 4 * group, slopeA * depth, pitchA * (1 + divergence * depth), lowA, highA)) continue;
        firstGroup = min(firstGroup, group);
        lastGroup = max(lastGroup, group);
      }
    }
    if (lastGroup < 0) continue;

    for (let y = 0; y < height; y++) {
      const end = min(batchEnd, load<i32>(spans + 8 * y, 4));
      const middle = (top + y) * pitchB;
      const slope = slopeB + middle * divergence;
      let first = 0;
      let count = 0;
      for (let slice = max(batch, load<i32>(spans + 8 * y)); slice < end; slice++) {
        const place = middle + slope * (slice - plane);
        const texel = <i32>floor(place);
        // The row is a straight line, so the slices in which it is within the brick follow each other.
        if (texel < lowB || texel >= highB) continue;
        if (!count) first = slice;
        const row = ROWS + 32 * count++;
        v128.store(row, i16x8.splat(<i16>((place - texel) * 0x7fff)), SHARE);
        store<usize>(row, texels + (texel - lowB) * strideB + (slice - lowM) * strideM, ADDRESS);
      }
      if (!count) continue;
      const taps = table + firstGroup * TABLE_BYTES + (first - batch) * TAPS_BYTES;
      addRow(image + 32 * (y * groups + firstGroup), lastGroup - firstGroup + 1, taps, ROWS, count, strideB, kneeSum);
    }
  }
}
