// The twins of the shaders in glsl/radiograph/.
import type { FloatImage } from '../../core/image.js';
import { clamp } from '../../core/math.js';
import { adjustWindow, SHARP_CORNER } from '../graph/contrast.js';
import type { PassKind, PassUniforms } from '../graph/passes.js';
import { attenuationTable } from '../physics/materials.js';
import { spectrumOf } from '../physics/spectrum.js';
import { addParts, harden } from './layers.js';
import { autoWindow, meter } from './meter.js';
import { shrinkRays, type PixelLoops } from './pixel-loops.js';

type Kernel<Kind extends PassKind> = (
  output: FloatImage,
  inputs: Record<string, FloatImage>,
  uniforms: PassUniforms[Kind],
  loops: PixelLoops,
) => void;

const NO_IMAGE = { data: new Float32Array(0), channels: 0 };

/** The value that lies so many widths above the automatic window. */
const above = ({ data: [low, high] }: FloatImage, widths: number): number => high + widths * (high - low);
const widthOf = ({ data: [low, high] }: FloatImage): number => high - low;

/** The arguments with which a loop adds a level's detail. */
function detailOf(
  { data, channels }: typeof NO_IMAGE | FloatImage,
  window: FloatImage,
  { gain, limit, cap }: PassUniforms['boost'],
): [Float32Array, number, number, number, number] {
  return [data, channels, gain, limit * widthOf(window), above(window, cap)];
}

function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** Mean 0 and variance 1, and nearly normal: the sum of four random bytes. */
function deviate(bits: number): number {
  return ((bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) - 510) / 147.80054;
}

/** Fills `row` with row `y` of a one-channel image, enlarged by 1 / `scale`. */
function expandRow(row: Float32Array, { data, width, height }: FloatImage, y: number, scale: number): void {
  const down = Math.max((y + 0.5) * scale - 0.5, 0);
  const top = Math.floor(down);
  const lowerShare = down - top;
  const upper = top * width;
  const lower = Math.min(top + 1, height - 1) * width;
  let right = data[upper] + (data[lower] - data[upper]) * lowerShare;
  for (let x = 0, column = 0; x < row.length; column++) {
    const left = right;
    const at = Math.min(column, width - 1);
    right = data[upper + at] + (data[lower + at] - data[upper + at]) * lowerShare;
    const end = Math.min((column + 0.5) / scale, row.length);
    for (; x + 0.5 <= end; x++) row[x] = left + (right - left) * ((x + 0.5) * scale + 0.5 - column);
  }
}

export const KERNELS: { [Kind in PassKind]: Kernel<Kind> } = {
  table: ({ data }, _, tube) => data.set(attenuationTable(spectrumOf(tube))),
  meter,
  window: autoWindow,
  add: addParts,
  harden,
  shrink: ({ data, width, height }, { image }) =>
    shrinkRays(data, width, height, image.data, image.width, image.height),

  attenuate({ data }, { image, table, metered }, { mixing, middleMm, transmit }, loops) {
    const [a, b, c] = mixing.map((weight) => weight * metered.data[3]);
    loops.attenuate(data, data.length, image.data, image.channels, table.data, table.width, a, b, c, middleMm);
    if (transmit) for (let i = 0; i < data.length; i++) data[i] = Math.exp(-data[i]);
  },

  scatter({ data }, { image: { data: primary } }) {
    for (let i = 0; i < data.length; i++) data[i] = -primary[i] * Math.log(Math.max(primary[i], 1e-30));
  },

  detect({ data, width, height }, { image: { data: primary }, veil }, { scatter, veilScale, noise, seed }) {
    const scattered = new Float32Array(width);
    for (let y = 0; y < height; y++) {
      if (scatter > 0) expandRow(scattered, veil, y, veilScale);
      const rowBits = scramble(scramble(seed + 1) + y);
      for (let x = 0, i = y * width; x < width; x++, i++) {
        const mean = primary[i] + scatter * scattered[x];
        data[i] = mean + Math.sqrt(Math.max(mean * noise, 0)) * deviate(scramble(rowBits ^ Math.imul(x, 0x9e3779b9)));
      }
    }
  },

  reduce: ({ data, width, height }, { image, window }, { cap }, loops) =>
    loops.reduce(data, width, height, image.data, image.width, image.height, window ? above(window, cap) : 1e30),

  blur({ data, width, height }, { image: { data: source } }, { along: [right, down], radius, falloff }) {
    const weights = Array.from({ length: radius + 1 }, (_, i) => falloff ** (i * i));
    const total = 2 * weights.reduce((sum, weight) => sum + weight) - 1;
    for (let y = 0; y < height; y++) {
      const start = y * width;
      for (let i = start; i < start + width; i++) data[i] = source[i] / total;
      for (let i = 1; i <= radius; i++) {
        const [weight, shift] = [weights[i] / total, i * right];
        const [before, after] = [Math.max(y - i * down, 0) * width, Math.min(y + i * down, height - 1) * width];
        for (let x = 0; x < width; x++) {
          data[start + x] +=
            weight * (source[before + Math.max(x - shift, 0)] + source[after + Math.min(x + shift, width - 1)]);
        }
      }
    }
  },

  expand({ data, width, height }, { image }, { scale }) {
    for (let y = 0; y < height; y++) expandRow(data.subarray(y * width, (y + 1) * width), image, y, scale);
  },

  logarithm({ data }, { image: { data: signal } }, { least }) {
    for (let i = 0; i < data.length; i++) data[i] = -Math.log(Math.max(signal[i], least));
  },

  boost({ data, width, height }, { image, coarser, window }, uniforms, loops) {
    loops.boost(data, width, height, image.data, ...detailOf(coarser, window, uniforms));
  },

  display({ data, width, height }, { image, coarser = NO_IMAGE, window }, uniforms, loops) {
    const { shoulder, invert } = uniforms;
    const detail = detailOf(coarser, window, uniforms);
    const { low, high } = adjustWindow({ low: window.data[0], high: window.data[1] }, uniforms);
    // The toe stops at air, which stays black.
    const toe = clamp(low / (high - low), SHARP_CORNER, uniforms.toe);
    loops.display(data, width, height, image.data, ...detail, low, 1 / (high - low), toe, shoulder, invert);
  },
};
