// Outlines as pixels, for frames in motion. A canvas takes many times as long to stroke their thousands of segments.
import { rgbOf } from '../../volume/labels/color.js';
import type { Outline } from './draw.js';

/** Clears the image and draws lines one pixel wide. `scale` is its pixels to one of the outlines', across and down. */
export function plotOutlines({ data, width, height }: ImageData, outlines: Outline[], scale: number[]): void {
  const pixels = new Uint32Array(data.buffer).fill(0);
  for (const { color, loops } of outlines) {
    const [rgba] = new Uint32Array(Uint8Array.of(...rgbOf(color), 255).buffer);
    for (const loop of loops) {
      for (let to = 0, from = loop.length - 2; to < loop.length; from = to, to += 2) {
        const dx = (loop[to] - loop[from]) * scale[0];
        const dy = (loop[to + 1] - loop[from + 1]) * scale[1];
        const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy)));
        for (let step = 0; step < steps; step++) {
          const x = Math.floor((loop[from] + 0.5) * scale[0] + (dx * step) / steps);
          const y = Math.floor((loop[from + 1] + 0.5) * scale[1] + (dy * step) / steps);
          if (x >= 0 && y >= 0 && x < width && y < height) pixels[y * width + x] = rgba;
        }
      }
    }
  }
}
