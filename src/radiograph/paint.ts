/** A structure to colour. */
export interface Tint {
  /** Each ray's path through the structure, in millimetres, at the size of the picture. */
  pathMm: Float32Array;
  /** Red, green and blue, from 0 to 255. */
  color: readonly [number, number, number];
}

/** A tint is half as strong as it can be at this path length, so that thin vessels show and thick organs keep a shape. */
const HALF_TINT_MM = 8;
const MOST_TINT = 0.75;
/** The share of a tint's colour that shows even on black. */
const GLOW = 0.3;
const PIXELS_AT_ONCE = 2 ** 16;

function paintGrey(rgba: Uint8ClampedArray, grey: Float32Array, from: number, to: number): void {
  const pixels = new Uint32Array(rgba.buffer);
  // One store a pixel: WebGL and WebAssembly both leave no big-endian browser.
  for (let i = from; i < to; i++) pixels[i] = 0xff000000 | (((grey[i] * 255 + 0.5) | 0) * 0x010101);
}

function paintTint(
  rgba: Uint8ClampedArray,
  grey: Float32Array,
  tint: Tint,
  halfMm: number,
  from: number,
  to: number,
): void {
  const { pathMm, color } = tint;
  for (let i = from; i < to; i++) {
    if (!(pathMm[i] > 0)) continue;
    const strength = (MOST_TINT * pathMm[i]) / (pathMm[i] + halfMm);
    const light = GLOW + (1 - GLOW) * grey[i];
    for (let c = 0; c < 3; c++) rgba[4 * i + c] += strength * (color[c] * light - rgba[4 * i + c]);
  }
}

/** Opaque RGBA bytes. Tints are laid on in order, and keep the anatomy beneath them in their brightness. */
export async function paint(
  grey: Float32Array,
  tints: readonly Tint[],
  sizeScale: number,
  pace: () => Promise<void>,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const rgba = new Uint8ClampedArray(4 * grey.length);
  for (let from = 0; from < grey.length; from += PIXELS_AT_ONCE) {
    const to = Math.min(from + PIXELS_AT_ONCE, grey.length);
    paintGrey(rgba, grey, from, to);
    for (const tint of tints) paintTint(rgba, grey, tint, HALF_TINT_MM / sizeScale, from, to);
    await pace();
  }
  return rgba;
}
