// AssemblyScript: the second half of src/projector/cpu/shear-warp.ts. It interpolates a row of the detector's pixels
// between the rays of the grid.

/** Twelve float32 from the caller: `warpAt` the row's first pixel, and then its change from one pixel to the next. */
export const LINE: usize = memory.data(48, 16);

function along(k: i32, pixels: v128): v128 {
  return f32x4.add(v128.load32_splat(LINE + 4 * k), f32x4.mul(pixels, v128.load32_splat(LINE + 4 * k, 24)));
}

/** One pixel's sum and excess, in lanes 0 and 1. */
function between(at: usize, perRow: usize, f: f32, g: f32): v128 {
  const upper = v128.load(at);
  const both = f32x4.add(upper, f32x4.mul(f32x4.splat(g), f32x4.sub(v128.load(at + perRow), upper)));
  return f32x4.add(both, f32x4.mul(f32x4.splat(f), f32x4.sub(f32x4.shuffle(both, both, 2, 3, 2, 3), both)));
}

/** Writes `count` pixels of one or two `channels` to `row`, and up to three more. `image` is what `addSlices` made. */
export function warpRow(
  row: usize,
  count: i32,
  channels: i32,
  image: usize,
  width: i32,
  height: i32,
  factor: f32,
): void {
  const zero = f32x4.splat(0);
  const perRow = 8 * width;
  for (let first = 0; first < count; first += 4, row += 16 * channels) {
    const pixels = f32x4.add(f32x4.splat(<f32>first), f32x4(0, 1, 2, 3));
    const perW = f32x4.div(f32x4.splat(1), inline.always(along(2, pixels)));
    let i = f32x4.mul(inline.always(along(0, pixels)), perW);
    let j = f32x4.mul(inline.always(along(1, pixels)), perW);
    const isInside = v128.and(
      v128.and(f32x4.ge(i, zero), f32x4.lt(i, f32x4.splat(<f32>(width - 1)))),
      v128.and(f32x4.ge(j, zero), f32x4.lt(j, f32x4.splat(<f32>(height - 1)))),
    );
    i = v128.and(i, isInside);
    j = v128.and(j, isInside);
    const left = inline.always(along(3, pixels));
    const back = inline.always(along(4, pixels));
    const up = inline.always(along(5, pixels));
    const mm = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(left, left), f32x4.mul(back, back)), f32x4.mul(up, up)));
    const weight = f32x4.mul(f32x4.mul(f32x4.splat(factor), f32x4.abs(perW)), mm);
    const column = f32x4.floor(i);
    const line = f32x4.floor(j);
    const f = f32x4.sub(i, column);
    const g = f32x4.sub(j, line);
    const cell = i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(line, f32x4.splat(<f32>width)), column));
    const at = i32x4.add(i32x4.splat(<i32>image), i32x4.shl(cell, 3));
    const p = inline.always(
      between(i32x4.extract_lane(at, 0), perRow, f32x4.extract_lane(f, 0), f32x4.extract_lane(g, 0)),
    );
    const q = inline.always(
      between(i32x4.extract_lane(at, 1), perRow, f32x4.extract_lane(f, 1), f32x4.extract_lane(g, 1)),
    );
    const r = inline.always(
      between(i32x4.extract_lane(at, 2), perRow, f32x4.extract_lane(f, 2), f32x4.extract_lane(g, 2)),
    );
    const s = inline.always(
      between(i32x4.extract_lane(at, 3), perRow, f32x4.extract_lane(f, 3), f32x4.extract_lane(g, 3)),
    );
    const near = f32x4.shuffle(p, q, 0, 4, 1, 5);
    const far = f32x4.shuffle(r, s, 0, 4, 1, 5);
    const sums = v128.and(f32x4.mul(weight, f32x4.shuffle(near, far, 0, 1, 4, 5)), isInside);
    if (channels == 1) {
      v128.store(row, sums);
      continue;
    }
    const excesses = v128.and(f32x4.mul(weight, f32x4.shuffle(near, far, 2, 3, 6, 7)), isInside);
    v128.store(row, f32x4.shuffle(sums, excesses, 0, 4, 1, 5));
    v128.store(row, f32x4.shuffle(sums, excesses, 2, 6, 3, 7), 16);
  }
}
