// Browsers differ in how they turn a canvas into an encoder's input, and in the range that they then declare. A wrong
// range shows black as dark grey, so the conversion is made here.
import type { ImageSize } from '../../core/image.js';

/** Limited range and BT.709, which is also what a player assumes of a file whose tags it does not read. */
export const YUV_COLOR_SPACE = {
  primaries: 'bt709',
  transfer: 'iec61966-2-1',
  matrix: 'bt709',
  fullRange: false,
} as const;

/** The weights of red and blue in luma, from ITU-R BT.709. */
const [KR, KB] = [0.2126, 0.0722];
const [LUMA_SCALE, CHROMA_SCALE] = [219 / 255, 224 / 255];

/** The planes Y, U and V, the last two at half the size. That needs even sides, so an odd one repeats its last pixel. */
export function toI420(picture: ImageSize & { data: Uint8ClampedArray }): ImageSize & { data: Uint8ClampedArray } {
  const [width, height] = [picture.width, picture.height].map((side) => side + (side % 2));
  const [rgba, area] = [picture.data, width * height];
  const data = new Uint8ClampedArray(1.5 * area);
  for (let top = 0, block = 0; top < height; top += 2) {
    for (let left = 0; left < width; left += 2, block++) {
      let blue = 0;
      let red = 0;
      for (let corner = 0; corner < 4; corner++) {
        const x = left + (corner & 1);
        const y = top + (corner >> 1);
        const at = 4 * (Math.min(y, picture.height - 1) * picture.width + Math.min(x, picture.width - 1));
        const luma = KR * rgba[at] + (1 - KR - KB) * rgba[at + 1] + KB * rgba[at + 2];
        data[y * width + x] = 16 + LUMA_SCALE * luma;
        blue += (rgba[at + 2] - luma) / 4;
        red += (rgba[at] - luma) / 4;
      }
      data[area + block] = 128 + (CHROMA_SCALE * blue) / (2 * (1 - KB));
      data[1.25 * area + block] = 128 + (CHROMA_SCALE * red) / (2 * (1 - KR));
    }
  }
  return { width, height, data };
}
