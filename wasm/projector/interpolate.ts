// AssemblyScript: bilinear interpolation at four places. WebAssembly has no gather, so each lane is loaded on its own.

function lerp(from: v128, to: v128, f: v128): v128 {
  return f32x4.add(from, f32x4.mul(f, f32x4.sub(to, from)));
}

function words(p: usize, q: usize, r: usize, s: usize): v128 {
  return v128.load32_lane(s, v128.load32_lane(r, v128.load32_lane(q, v128.load32_zero(p), 1), 2), 3);
}

function texels<Texel>(p: usize, q: usize, r: usize, s: usize): v128 {
  if (isFloat<Texel>()) return inline.always(words(p, q, r, s));
  const lower = v128.load16_lane(q, v128.load16_lane(p, i32x4.splat(0), 0), 2);
  return f32x4.convert_i32x4_s(v128.load16_lane(s, v128.load16_lane(r, lower, 4), 6));
}

/** Between the texels at four addresses and their neighbours `a` bytes on. */
function along<Texel, Fetch>(p: usize, q: usize, r: usize, s: usize, a: usize, f: v128): v128 {
  if (sizeof<Fetch>() == sizeof<Texel>()) {
    const near = inline.always(texels<Texel>(p, q, r, s));
    return lerp(near, inline.always(texels<Texel>(p + a, q + a, r + a, s + a)), f);
  }
  if (isFloat<Texel>()) {
    const first = v128.load64_lane(q, v128.load64_zero(p), 1);
    const second = v128.load64_lane(s, v128.load64_zero(r), 1);
    return lerp(f32x4.shuffle(first, second, 0, 2, 4, 6), f32x4.shuffle(first, second, 1, 3, 5, 7), f);
  }
  const pairs = inline.always(words(p, q, r, s));
  const near = i32x4.shr_u(i32x4.shl(pairs, 16), 16);
  return lerp(f32x4.convert_i32x4_s(near), f32x4.convert_i32x4_s(i32x4.shr_u(pairs, 16)), f);
}

/** From the texel `at` each lane's address, the share `f` of the way to `a` bytes on, and `g` to `b` bytes on. */
export function interpolate<Texel, Fetch>(at: v128, a: usize, b: usize, f: v128, g: v128): v128 {
  const p = <usize>i32x4.extract_lane(at, 0);
  const q = <usize>i32x4.extract_lane(at, 1);
  const r = <usize>i32x4.extract_lane(at, 2);
  const s = <usize>i32x4.extract_lane(at, 3);
  const upper = inline.always(along<Texel, Fetch>(p, q, r, s, a, f));
  const lower = inline.always(along<Texel, Fetch>(p + b, q + b, r + b, s + b, a, f));
  return lerp(upper, lower, g);
}
