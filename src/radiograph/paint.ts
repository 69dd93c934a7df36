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
const PIXELS_AT_ONCE = 2 ** 13;

function paintGrey(pixels: Uint32Array, grey: Float32Array): void {
  // One store a pixel: WebGL and WebAssembly both leave no big-endian browser.
  for (let i = 0; i < pixels.length; i++) pixels[i] = 0xff000000 | Math.imul((grey[i] * 255 + 0.5) | 0, 0x010101);
}

function paintTint(rgba: Uint8ClampedArray, grey: Float32Array, { pathMm, color }: Tint, halfMm: number): void {
  for (let i = 0; i < pathMm.length; i++) {
    if (!(pathMm[i] > 0)) continue;
    const strength = (MOST_TINT * pathMm[i]) / (pathMm[i] + halfMm);
    const light = GLOW + (1 - GLOW) * grey[i];
    for (let c = 0; c < 3; c++) rgba[4 * i + c] += strength * (color[c] * light - rgba[4 * i + c]);
  }
}

/**
 * Overwrites the greys with opaque RGBA bytes: touching a picture's worth of new memory can cost more than painting it.
 * Tints are laid on in order, and keep the anatomy beneath them in their brightness.
 */
export async function paintOver(
  greys: Float32Array,
  tints: readonly Tint[],
  sizeScale: number,
  pace: () => Promise<void>,
): Promise<Uint8ClampedArray<ArrayBuffer>> {
  const buffer = greys.buffer as ArrayBuffer;
  const [pixels, rgba] = [new Uint32Array(buffer), new Uint8ClampedArray(buffer)];
  const grey = new Float32Array(PIXELS_AT_ONCE);
  for (let from = 0; from < greys.length; from += PIXELS_AT_ONCE) {
    const to = from + PIXELS_AT_ONCE;
    grey.set(greys.subarray(from, to));
    paintGrey(pixels.subarray(from, to), grey);
    for (const { pathMm, color } of tints) {
      const part = { pathMm: pathMm.subarray(from, to), color };
      paintTint(rgba.subarray(4 * from, 4 * to), grey, part, HALF_TINT_MM / sizeScale);
    }
    await pace();
  }
  return rgba;
}
