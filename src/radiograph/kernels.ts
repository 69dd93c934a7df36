// The twins of the shaders in glsl/radiograph/. Each writes rows `from` up to `to` of its output.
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

/** Fills `row` with one channel of a smaller image, interpolated for row `y` of one that is 1 / `scale` times as large. */
function expandRow(
  row: Float32Array,
  { data, width, height, channels }: Pixels,
  channel: number,
  y: number,
  scale: number,
): void {
  if (channel >= channels) return void row.fill(0);
  const down = Math.max((y + 0.5) * scale - 0.5, 0);
  const top = Math.floor(down);
  const lowerShare = down - top;
  const upper = top * width * channels + channel;
  const lower = Math.min(top + 1, height - 1) * width * channels + channel;
  let right = data[upper] + (data[lower] - data[upper]) * lowerShare;
  if (scale === 0.5) {
    // The pyramid's case: two pixels lie between each two columns, a quarter of the way from either.
    row[0] = right;
    for (let column = 1; column < width; column++) {
      const left = right;
      const at = column * channels;
      right = data[upper + at] + (data[lower + at] - data[upper + at]) * lowerShare;
      row[2 * column - 1] = left + (right - left) * 0.25;
      row[2 * column] = left + (right - left) * 0.75;
    }
    return void row.fill(right, 2 * width - 1);
  }
  for (let x = 0, column = 0; x < row.length; column++) {
    const left = right;
    const at = Math.min(column, width - 1) * channels;
    right = data[upper + at] + (data[lower + at] - data[upper + at]) * lowerShare;
    const end = Math.min((column + 0.5) / scale, row.length);
    for (; x + 0.5 <= end; x++) row[x] = left + (right - left) * ((x + 0.5) * scale + 0.5 - column);
  }
}

/** Quicker than `Math.min`, which has to mind NaN and −0. */
const capped = (value: number, most: number): number => (value < most ? value : most);

const limited = (detail: number, limit: number): number => (detail * limit) / (limit + Math.abs(detail));

/** max(0, x), with its corner rounded over ± `radius`. */
function ramp(x: number, radius: number): number {
  if (x <= -radius) return 0;
  return x < radius ? ((x + radius) * (x + radius)) / (4 * radius) : x;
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
      const x = Math.sqrt(capped(mm / (mm + middleMm), 0.9999)) * size;
      const excessMm = c * excesses[i];
      const y = excessMm > 0 ? Math.sqrt(capped(excessMm / mm, 0.9999)) * size : 0;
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
      if (scatter > 0) expandRow(scattered, veil, 0, y, veilScale);
      const rowBits = scramble(scramble(seed + 1) + y);
      for (let x = 0, i = y * width; x < width; x++, i++) {
        const mean = image.data[i] + scatter * scattered[x];
        data[i] = mean + Math.sqrt(Math.max(mean * noise, 0)) * deviate(scramble(rowBits ^ Math.imul(x, 0x9e3779b9)));
      }
    }
  },

  reduce({ data, width }, { image }, { most }, from, to) {
    const [source, last] = [image.data, image.width - 1];
    const sums = new Float32Array(image.width);
    for (let y = from; y < to; y++) {
      const [a, b, c, d] = [-1, 0, 1, 2].map((i) => Math.min(Math.max(2 * y + i, 0), image.height - 1) * image.width);
      for (let x = 0; x <= last; x++)
        sums[x] =
          capped(source[a + x], most) +
          3 * (capped(source[b + x], most) + capped(source[c + x], most)) +
          capped(source[d + x], most);
      for (let x = 0; x < width; x++) {
        const outer = sums[Math.max(2 * x - 1, 0)] + sums[Math.min(2 * x + 2, last)];
        data[y * width + x] = (outer + 3 * (sums[2 * x] + sums[Math.min(2 * x + 1, last)])) / 64;
      }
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
    for (let y = from; y < to; y++) expandRow(data.subarray(y * width, (y + 1) * width), image, 0, y, scale);
  },

  logarithm({ data, width }, { image: { data: signal } }, { least }, from, to) {
    for (let i = from * width; i < to * width; i++) data[i] = -Math.log(Math.max(signal[i], least));
  },

  boost({ data, width }, { image: { data: source }, coarser }, { gain, limit, most }, from, to) {
    const [base, added] = [new Float32Array(width), new Float32Array(width)];
    for (let y = from; y < to; y++) {
      [base, added].forEach((row, channel) => expandRow(row, coarser, channel, y, 0.5));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        data[2 * i] = source[i];
        data[2 * i + 1] = added[x] + gain * limited(capped(source[i], most) - base[x], limit);
      }
    }
  },

  display({ data, width }, { image: { data: source }, coarser }, uniforms, from, to) {
    const { gain, limit, most, low, range, toe, shoulder, invert } = uniforms;
    const perRange = 1 / range;
    const [base, added] = [new Float32Array(width), new Float32Array(width)];
    for (let y = from; y < to; y++) {
      if (coarser) [base, added].forEach((row, channel) => expandRow(row, coarser, channel, y, 0.5));
      for (let x = 0, i = y * width; x < width; x++, i++) {
        const value = source[i] + added[x] + gain * limited(capped(source[i], most) - base[x], limit);
        const position = capped((value - low) * perRange, 2);
        const grey = capped(ramp(position, toe) - ramp(position - 1, shoulder), 1);
        data[i] = invert ? 1 - grey : grey;
      }
    }
  },
};
