// Exposures made by formula. The browser tests load this file too.
import { regionOf } from '../../src/core/image.js';
import { createTarget } from '../../src/gl/target.js';
import { adjustWindow } from '../../src/radiograph/graph/contrast.js';
import { resolveLook } from '../../src/radiograph/look.js';

/** Rays in the page's memory. `data` and `excess` are for a test to read. */
export function imageOf(width: number, height: number, data: Float32Array, excess?: Float32Array): any {
  const pixels = excess ? new Float32Array(2 * data.length).map((_, i) => (i % 2 ? excess : data)[i >> 1]) : data;
  const parts = [{ regions: [regionOf({ width, height })], data: pixels }];
  return { width, height, channels: excess ? 2 : 1, parts, data, excess };
}

/** `ray` gives the integral and the excess at a position in millimetres from the middle. */
export function exposureOf(width: number, height: number, pixelMm: number | number[], ray) {
  const pitch = [pixelMm, pixelMm].flat().slice(0, 2) as [number, number];
  const [data, excess] = [new Float32Array(width * height), new Float32Array(width * height)];
  for (let i = 0; i < data.length; i++) {
    const [x, y] = [(i % width) - (width - 1) / 2, Math.floor(i / width) - (height - 1) / 2];
    [data[i], excess[i] = 0] = ray(x * pitch[0], y * pitch[1]);
  }
  const integrals = imageOf(width, height, data, excess);
  return { integrals, pixelMm: pitch, scout: integrals, scoutPixelMm: pitch };
}

/** The same rays, as if the GPU had cast them. */
export function uploaded(device, exposure) {
  function upload({ width, height, channels, parts }) {
    const target = createTarget(device, width, height, channels);
    target.write(parts[0].data);
    return { width, height, channels, parts: [{ device, target, width, height, channels }] };
  }
  return { ...exposure, integrals: upload(exposure.integrals), scout: upload(exposure.scout) };
}

/** Renders, and reads everything back. */
export async function pictureOf(renderer, exposure, lookOptions?, { tints = [], size, signal }: any = {}) {
  const look = resolveLook(lookOptions);
  const { width, height } = size ?? exposure.integrals;
  const rendering = await renderer.render({ exposure, look, tints, size: { width, height } }, { signal });
  const [rgba, grey] = [await rendering.readBytes(), await rendering.readGrey()];
  return { rendering, rgba, grey, window: adjustWindow(await rendering.readWindow(), look) };
}

const dome = (x: number, y: number, a: number, b: number) => Math.sqrt(Math.max(0, 1 - (x / a) ** 2 - (y / b) ** 2));

/** A body of 340 × 380 mm with two lungs, a spine and ribs. */
export function torso(x: number, y: number) {
  const body = 240 * dome(x, y, 170, 190);
  const excess = 14 * dome(x, y, 22, 170) + (body / 240) * 3 * (1 + Math.sin(y / 5 + Math.abs(x) / 30));
  return [body - 110 * dome(Math.abs(x) - 75, y + 20, 55, 110) + excess, excess];
}

/** A look that shows −ln(signal) as it is, with room for noise. */
export const PLAIN = { detail: 0, tone: 'linear', windowScale: 4 };

/** −ln(signal) of each pixel of a picture with a linear tone. */
export const attenuationOf = ({ grey, window: { low, high } }) =>
  Float64Array.from(grey, (value: number) => low + value * (high - low));

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const variance = (values) => mean(values.map((value) => value * value)) - mean(values) ** 2;
export const largestDifference = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
