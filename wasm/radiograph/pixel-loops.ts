// AssemblyScript: the loops of src/radiograph/cpu/pixel-loops.ts, four pixels at a time and in float32. An array is an
// address here. Each may be read and written up to 64 bytes past its end, and `spare` is room for two rows of pixels.

/** Where the caller's arrays may start. */
export const HEAP: usize = __heap_base;

function lerp(from: v128, to: v128, share: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), share));
}

const evens = (low: v128, high: v128): v128 => f32x4.shuffle(low, high, 0, 2, 4, 6);
const odds = (low: v128, high: v128): v128 => f32x4.shuffle(low, high, 1, 3, 5, 7);

/** Where a share lies along a side of the table. Whatever the share, that is within the table. */
function placeOf(share: v128, size: v128): v128 {
  return f32x4.mul(f32x4.sqrt(f32x4.pmin(f32x4.splat(0.9999), f32x4.pmax(f32x4.splat(0), share))), size);
}

export function attenuate(
  data: usize,
  count: i32,
  rays: usize,
  channels: i32,
  cells: usize,
  size: i32,
  a: f32,
  b: f32,
  c: f32,
  middleMm: f32,
): void {
  const step = 4 * channels;
  const side = f32x4.splat(<f32>size);
  for (const end = data + 4 * count; data < end; data += 16, rays += 4 * step) {
    const first = v128.load64_lane(rays + step, v128.load64_zero(rays), 1);
    const second = v128.load64_lane(rays + 3 * step, v128.load64_zero(rays + 2 * step), 1);
    const excess = odds(first, second);
    const mm = f32x4.add(f32x4.mul(f32x4.splat(a), evens(first, second)), f32x4.mul(f32x4.splat(b), excess));
    const isMatter = f32x4.gt(mm, f32x4.splat(1e-9));
    if (!v128.any_true(isMatter)) {
      v128.store(data, f32x4.splat(0));
      continue;
    }
    const x = placeOf(f32x4.div(mm, f32x4.add(mm, f32x4.splat(middleMm))), side);
    const y = placeOf(f32x4.div(f32x4.mul(f32x4.splat(c), excess), mm), side);
    const column = f32x4.floor(x);
    const row = f32x4.floor(y);
    const at = i32x4.shl(i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(row, side), column)), 4);
    const cell0 = v128.load(cells + i32x4.extract_lane(at, 0));
    const cell1 = v128.load(cells + i32x4.extract_lane(at, 1));
    const cell2 = v128.load(cells + i32x4.extract_lane(at, 2));
    const cell3 = v128.load(cells + i32x4.extract_lane(at, 3));
    // A cell holds a value, its slope across, its slope down, and the slope across of that.
    const starts = evens(cell0, cell1);
    const moreStarts = evens(cell2, cell3);
    const slopes = odds(cell0, cell1);
    const moreSlopes = odds(cell2, cell3);
    const across = f32x4.sub(x, column);
    const upper = f32x4.add(evens(starts, moreStarts), f32x4.mul(evens(slopes, moreSlopes), across));
    const rise = f32x4.add(odds(starts, moreStarts), f32x4.mul(odds(slopes, moreSlopes), across));
    v128.store(data, v128.and(f32x4.mul(mm, f32x4.add(upper, f32x4.mul(rise, f32x4.sub(y, row)))), isMatter));
  }
}

function weigh(before: v128, first: v128, second: v128, after: v128): v128 {
  return f32x4.add(f32x4.add(before, after), f32x4.mul(f32x4.splat(3), f32x4.add(first, second)));
}

/** Repeats a row's first number before it, and its last twice after it. */
function extend(row: usize, width: i32): void {
  store<f32>(row - 4, load<f32>(row));
  v128.store64_lane(row + 4 * width, v128.load32_splat(row + 4 * width - 4), 0);
}

export function reduce(
  data: usize,
  width: i32,
  height: i32,
  source: usize,
  sourceWidth: i32,
  sourceHeight: i32,
  most: f32,
  spare: usize,
): void {
  const perRow = 4 * sourceWidth;
  const cap = f32x4.splat(most);
  for (let y = 0; y < height; y++, data += 4 * width) {
    const above = source + perRow * max(2 * y - 1, 0);
    const upper = source + perRow * 2 * y;
    const lower = source + perRow * min(2 * y + 1, sourceHeight - 1);
    const below = source + perRow * min(2 * y + 2, sourceHeight - 1);
    for (let at = 0; at < perRow; at += 16) {
      const sum = weigh(
        f32x4.pmin(v128.load(above + at), cap),
        f32x4.pmin(v128.load(upper + at), cap),
        f32x4.pmin(v128.load(lower + at), cap),
        f32x4.pmin(v128.load(below + at), cap),
      );
      v128.store(spare + at, sum);
    }
    extend(spare, sourceWidth);
    for (let at = 0; at < 4 * width; at += 16) {
      const from = spare + 2 * at - 4;
      const sum = weigh(
        evens(v128.load(from), v128.load(from, 16)),
        odds(v128.load(from), v128.load(from, 16)),
        evens(v128.load(from, 8), v128.load(from, 24)),
        odds(v128.load(from, 8), v128.load(from, 24)),
      );
      v128.store(data + at, f32x4.mul(sum, f32x4.splat(1 / 64.0)));
    }
  }
}

/** Interpolates the coarser level at the height of row `y`: its first channel to `bases`, its second to `addeds`. */
function coarserRow(bases: usize, addeds: usize, coarser: usize, channels: i32, y: i32, width: i32, height: i32): void {
  const columns = (width + 1) >> 1;
  const top = max(y - 1, 0) >> 1;
  const upper = coarser + 4 * channels * columns * top;
  const lower = coarser + 4 * channels * columns * min(top + 1, (height - 1) >> 1);
  const share = f32x4.splat(y == 0 ? 0 : y & 1 ? 0.25 : 0.75);
  for (let at = 0; at < 4 * columns; at += 16) {
    const from = channels * at;
    const first = lerp(v128.load(upper + from), v128.load(lower + from), share);
    const second = lerp(v128.load(upper + from, 16), v128.load(lower + from, 16), share);
    v128.store(bases + at, channels == 1 ? first : evens(first, second));
    v128.store(addeds + at, channels == 1 ? f32x4.splat(0) : odds(first, second));
  }
  extend(bases, columns);
  extend(addeds, columns);
}

/** The four pixels that lie around the two columns at `row`, each a quarter of the way to the next column. */
function enlarged(row: usize): v128 {
  const columns = v128.load(row - 4);
  const near = f32x4.shuffle(columns, columns, 1, 1, 2, 2);
  return lerp(near, f32x4.shuffle(columns, columns, 0, 2, 1, 3), f32x4.splat(0.25));
}

function addedDetail(pixels: v128, bases: usize, addeds: usize, gain: f32, limit: f32, most: f32): v128 {
  const detail = f32x4.sub(f32x4.pmin(pixels, f32x4.splat(most)), inline.always(enlarged(bases)));
  const raised = f32x4.div(
    f32x4.mul(f32x4.splat(gain * limit), detail),
    f32x4.add(f32x4.splat(limit), f32x4.abs(detail)),
  );
  return f32x4.add(inline.always(enlarged(addeds)), raised);
}

export function boost(
  data: usize,
  width: i32,
  height: i32,
  source: usize,
  coarser: usize,
  channels: i32,
  gain: f32,
  limit: f32,
  most: f32,
  spare: usize,
): void {
  const addeds = spare + 4 * width + 32;
  for (let y = 0; y < height; y++, data += 8 * width, source += 4 * width) {
    coarserRow(spare, addeds, coarser, channels, y, width, height);
    for (let x = 0; x < width; x += 4) {
      const pixels = v128.load(source + 4 * x);
      const added = inline.always(addedDetail(pixels, spare + 2 * x, addeds + 2 * x, gain, limit, most));
      v128.store(data + 8 * x, f32x4.shuffle(pixels, added, 0, 4, 1, 5));
      v128.store(data + 8 * x, f32x4.shuffle(pixels, added, 2, 6, 3, 7), 16);
    }
  }
}

function ramp(x: v128, radius: v128, bend: v128): v128 {
  const rise = f32x4.pmax(f32x4.add(x, radius), f32x4.splat(0));
  return v128.bitselect(f32x4.mul(f32x4.mul(rise, rise), bend), x, f32x4.lt(x, radius));
}

export function display(
  data: usize,
  width: i32,
  height: i32,
  source: usize,
  coarser: usize,
  channels: i32,
  gain: f32,
  limit: f32,
  most: f32,
  low: f32,
  perRange: f32,
  toe: f32,
  shoulder: f32,
  invert: bool,
  spare: usize,
): void {
  const addeds = spare + 4 * width + 32;
  const one = f32x4.splat(1);
  const toeBend = f32x4.splat(0.25 / toe);
  const shoulderBend = f32x4.splat(0.25 / shoulder);
  for (let y = 0; y < height; y++, data += 4 * width, source += 4 * width) {
    if (channels) coarserRow(spare, addeds, coarser, channels, y, width, height);
    for (let x = 0; x < width; x += 4) {
      let pixels = v128.load(source + 4 * x);
      if (channels) {
        pixels = f32x4.add(
          pixels,
          inline.always(addedDetail(pixels, spare + 2 * x, addeds + 2 * x, gain, limit, most)),
        );
      }
      const position = f32x4.pmin(
        f32x4.mul(f32x4.sub(pixels, f32x4.splat(low)), f32x4.splat(perRange)),
        f32x4.splat(2),
      );
      const risen = inline.always(ramp(position, f32x4.splat(toe), toeBend));
      const past = inline.always(ramp(f32x4.sub(position, one), f32x4.splat(shoulder), shoulderBend));
      const grey = f32x4.pmin(f32x4.sub(risen, past), one);
      v128.store(data + 4 * x, invert ? f32x4.sub(one, grey) : grey);
    }
  }
}
