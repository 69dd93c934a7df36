// The twins of the shaders in glsl/radiograph/. Each writes rows `from` up to `to` of its output.
import type { PassName, PassUniforms, Pixels } from './passes.js';
import { addedDetail, expandRow, reduceRow } from './resample.js';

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

/** max(0, x), with its corner rounded over ± `radius`. `bend` is 1 / (4 · radius). */
function ramp(x: number, radius: number, bend: number): number {
  if (x <= -radius) return 0;
  return x < radius ? (x + radius) * (x + radius) * bend : x;
}

function toneRow(
  data: Float32Array,
  source: Float32Array,
  added: Float64Array,
  start: number,
  low: number,
  perRange: number,
  toe: number,
  shoulder: number,
  invert: boolean,
): void {
  const toeBend = 0.25 / toe;
  const shoulderBend = 0.25 / shoulder;
  const black = invert ? 1 : 0;
  const way = invert ? -1 : 1;
  for (let x = 0, i = start | 0; x < added.length; x++, i++) {
    const position = Math.min((source[i] + added[x] - low) * perRange, 2);
    data[i] = black + way * Math.min(ramp(position, toe, toeBend) - ramp(position - 1, shoulder, shoulderBend), 1);
  }
}

export const KERNELS: { [Name in PassName]: Kernel<Name> } = {
  attenuate({ data, width }, { image, excess, table }, { mixing: [a, b, c], middleMm, transmit }, from, to) {
    const [integrals, excesses, cells, size] = [image.data, excess.data, table.data, table.width];
    for (let i = from * width; i < to * width; i++) {
      const mm = a * integrals[i] + b * excesses[i];
      if (!(mm > 1e-9)) {
        data[i] = transmit ? 1 : 0;
        continue;
      }
      const x = Math.sqrt(Math.min(mm / (mm + middleMm), 0.9999)) * size;
      const excessMm = c * excesses[i];
      const y = excessMm > 0 ? Math.sqrt(Math.min(excessMm / mm, 0.9999)) * size : 0;
      const column = x | 0;
      const row = y | 0;
      const at = 4 * (row * size + column);
      const perMm =
        cells[at] + cells[at + 1] * (x - column) + (cells[at + 2] + cells[at + 3] * (x - column)) * (y - row);
      data[i] = transmit ? Math.exp(-mm * perMm) : mm * perMm;
    }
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

  reduce({ data, width }, { image }, { most }, from, to) {
    let [a, b, c, d] = [0, 0, 0, 0].map(() => new Float64Array(width));
    const fill = (row: Float64Array, y: number): void =>
      reduceRow(row, image.data, Math.min(Math.max(y, 0), image.height - 1) * image.width, image.width, most);
    fill(c, 2 * from - 1);
    fill(d, 2 * from);
    for (let y = from; y < to; y++) {
      [a, b, c, d] = [c, d, a, b];
      fill(c, 2 * y + 1);
      fill(d, 2 * y + 2);
      for (let x = 0, i = y * width; x < width; x++, i++) data[i] = (a[x] + d[x] + 3 * (b[x] + c[x])) / 64;
    }
  },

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
      addedDetail(added, image, coarser, y, gain, limit, most);
      for (let x = 0, i = y * width; x < width; x++, i++) {
        data[2 * i] = image.data[i];
        data[2 * i + 1] = added[x];
      }
    }
  },

  display({ data, width }, { image, coarser }, uniforms, from, to) {
    const { gain, limit, most, low, range, toe, shoulder, invert } = uniforms;
    const added = new Float64Array(width);
    for (let y = from; y < to; y++) {
      if (coarser) addedDetail(added, image, coarser, y, gain, limit, most);
      toneRow(data, image.data, added, y * width, low, 1 / range, toe, shoulder, invert);
    }
  },
};
