// The twin of glsl/radiograph/paint.frag.glsl.
import type { FloatImage } from '../../core/image.js';
import { TINTING, type Tint } from '../tint.js';

function paintGrey(pixels: Uint32Array, grey: Float32Array): void {
  // One store a pixel: WebGL and WebAssembly both leave no big-endian browser.
  for (let i = 0; i < pixels.length; i++) pixels[i] = 0xff000000 | Math.imul((grey[i] * 255 + 0.5) | 0, 0x010101);
}

function paintTint(rgba: Uint8ClampedArray, grey: FloatImage, tint: Tint<FloatImage>, halfMm: number): void {
  const { width, height, data } = grey;
  const { data: paths, width: pathWidth, height: pathHeight } = tint.pathMm;
  const [red, green, blue] = tint.color;
  const { strongest, glow } = TINTING;
  const ratio = pathWidth / width;
  for (let y = 0, i = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * pathHeight) / height) * pathWidth;
    for (let x = 0; x < width; x++, i++) {
      const mm = paths[row + (((x + 0.5) * ratio) | 0)];
      if (!(mm > 0)) continue;
      const strength = (strongest * mm) / (mm + halfMm);
      const light = glow + (1 - glow) * data[i];
      rgba[4 * i] += strength * (red * light - rgba[4 * i]);
      rgba[4 * i + 1] += strength * (green * light - rgba[4 * i + 1]);
      rgba[4 * i + 2] += strength * (blue * light - rgba[4 * i + 2]);
    }
  }
}

/** Writes opaque RGBA bytes. Tints are laid on in order, and keep the anatomy beneath them in their brightness. */
export function paint(
  rgba: Uint8ClampedArray,
  grey: FloatImage,
  tints: readonly Tint<FloatImage>[],
  sizeScale: number,
): void {
  paintGrey(new Uint32Array(rgba.buffer, 0, grey.width * grey.height), grey.data);
  for (const tint of tints) paintTint(rgba, grey, tint, TINTING.halfMm / sizeScale);
}
