// The twins of the shaders in glsl/radiograph/. Each writes rows `from` up to `to` of its output.
import { addedDetail, attenuateSpan, interleave, reduceRows, toneRow } from './loops.js';
import type { PassName, PassUniforms, Pixels } from './passes.js';

type Kernel<Name extends PassName> = (
  output: Pixels,
  inputs: Record<string, Pixels>,
  uniforms: PassUniforms[Name],
  from: number,
  to: number,
) => void;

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
function expandRow(row: Float32Array, { data, width, height }: Pixels, y: number, scale: number): void {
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

export const KERNELS: { [Name in PassName]: Kernel<Name> } = {
  attenuate({ data, width }, { image, excess, table }, { mixing: [a, b, c], middleMm, transmit }, from, to) {
    const [start, end] = [from * width, to * width];
    attenuateSpan(data, image.data, excess.data, start, end, table.data, table.width, a, b, c, middleMm);
    if (transmit) for (let i = start; i < end; i++) data[i] = Math.exp(-data[i]);
  },

  scatter({ data, width }, { image: { data: primary } }, _, from, to) {
    for (let i = from * width; i < to * width; i++) data[i] = -primary[i] * Math.log(Math.max(primary[i], 1e-30));
  },

  detect({ data, width }, { image, veil }, { scatter, veilScale, noise, seed }, from, to) {
    const scattered = new Float32Array(width);
    for (let y = from; y < to; y++) {
      if (scatter > 0) expandRow(scattered, veil, y, veilScale);
      const rowBits = scramble(scramble(seed + 1) + y);
      for (let x = 0, i = y * width; x < width; x++, i++) {
        const mean = image.data[i] + scatter * scattered[x];
        data[i] = mean + Math.sqrt(Math.max(mean * noise, 0)) * deviate(scramble(rowBits ^ Math.imul(x, 0x9e3779b9)));
      }
    }
  },

  reduce: ({ data, width }, { image }, { most }, from, to) =>
    reduceRows(data, width, image.data, image.width, image.height, most, from, to),

  blur({ data, width, height }, { image: { data: source } }, { along: [right, down], radius, falloff }, from, to) {
    const weights = Array.from({ length: radius + 1 }, (_, i) => falloff ** (i * i));
    const total = 2 * weights.reduce((sum, weight) => sum + weight) - 1;
    for (let y = from; y < to; y++) {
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

  expand({ data, width }, { image }, { scale }, from, to) {
    for (let y = from; y < to; y++) expandRow(data.subarray(y * width, (y + 1) * width), image, y, scale);
  },

  logarithm({ data, width }, { image: { data: signal } }, { least }, from, to) {
    for (let i = from * width; i < to * width; i++) data[i] = -Math.log(Math.max(signal[i], least));
  },

  boost({ data, width }, { image, coarser }, { gain, limit, most }, from, to) {
    const added = new Float64Array(width);
    for (let y = from; y < to; y++) {
      addedDetail(added, image.data, coarser.data, coarser.channels, y, gain, limit, most);
      interleave(data, image.data, added, y * width);
    }
  },

  display({ data, width }, { image, coarser }, uniforms, from, to) {
    const { gain, limit, most, low, range, toe, shoulder, invert } = uniforms;
    const added = new Float64Array(width);
    for (let y = from; y < to; y++) {
      if (coarser) addedDetail(added, image.data, coarser.data, coarser.channels, y, gain, limit, most);
      toneRow(data, image.data, added, y * width, low, 1 / range, toe, shoulder, invert);
    }
  },
};
