// The automatic window, by sorting. glsl/radiograph/meter.frag.glsl gets the same means from histograms.
import type { FloatImage } from '../../core/image.js';
import { clamp } from '../../core/math.js';
import { METER_SIZE, METERING, QUANTILES } from '../graph/auto-window.js';
import type { PassUniforms } from '../graph/passes.js';

const COUNT = METER_SIZE ** 2;
/** The bits of a float64 that a float32 leaves at zero. */
const SPARE_BITS = 2 ** 29 - 1;
const [soft, excess, weights] = [0, 0, 0].map(() => new Float32Array(COUNT));
const keys = new Float64Array(COUNT);
const words = new Int32Array(keys.buffer);

/** Sorts the values that have a weight, and gives their weighted mean between any two quantiles. */
function quantileMeans(values: Float32Array): (range: readonly [number, number]) => number {
  let [count, total] = [0, 0];
  for (let i = 0; i < COUNT; i++) {
    if (!(weights[i] > 0)) continue;
    // Each value carries its index in its spare bits, so sorting needs no comparing function.
    keys[count] = values[i];
    words[2 * count++] |= i;
    total += weights[i];
  }
  keys.subarray(0, count).sort();
  return ([from, to]) => {
    let sum = 0;
    for (let k = 0, below = 0; k < count && below < to; k++) {
      const i = words[2 * k] & SPARE_BITS;
      const start = Math.max(below, from);
      below += weights[i] / total;
      sum += values[i] * Math.max(Math.min(below, to) - start, 0);
    }
    return sum / (to - from);
  };
}

/** Fills `soft` and `excess` from an even grid of the image's rays. Gives the sum of `soft`, and of its squares. */
function sample({ width, height, data }: FloatImage): [number, number] {
  let [sum, squares] = [0, 0];
  for (let y = 0, i = 0; y < METER_SIZE; y++) {
    const row = Math.floor(((2 * y + 1) * height) / (2 * METER_SIZE)) * width;
    for (let x = 0; x < METER_SIZE; x++, i++) {
      const at = 2 * (row + Math.floor(((2 * x + 1) * width) / (2 * METER_SIZE)));
      excess[i] = data[at + 1];
      soft[i] = Math.max(data[at] - excess[i], 0);
      sum += soft[i];
      squares += soft[i] * soft[i];
    }
  }
  return [sum, squares];
}

export function meter(
  { data }: FloatImage,
  { image, scout }: Record<string, FloatImage>,
  { isRelative }: PassUniforms['meter'],
): void {
  let [sum, squares] = sample(scout);
  if (!(sum * sum > METERING.leastBodyRays * squares)) [sum, squares] = sample(image);
  // Body is what is not much thinner than the mean thickness, where each ray counts by its own thickness. Only the sum
  // below the knee decides, because metal adds next to nothing to that.
  const [from, to] = METERING.bodyShares;
  for (let i = 0; i < COUNT; i++) weights[i] = clamp(((soft[i] * sum) / squares - from) / (to - from), 0, 1) || 0;
  // Rays with far more excess than is usual went through metal, and lose their weight. The rest are capped.
  const metal = METERING.metalExcess * quantileMeans(excess)(QUANTILES.excess);
  for (let i = 0; i < COUNT; i++) if (excess[i] > metal) weights[i] *= Math.max(3 - (2 * excess[i]) / metal, 0);
  const most = METERING.mostExcess * quantileMeans(excess)(QUANTILES.excess);
  for (let i = 0; i < COUNT; i++) soft[i] += excess[i] = Math.min(excess[i], most);
  const thickness = (isRelative && quantileMeans(soft)(QUANTILES.thickness)) || METERING.patientMm;
  for (let i = 0; i < COUNT; i++) {
    data[4 * i] = soft[i];
    data[4 * i + 1] = excess[i];
    data[4 * i + 2] = weights[i];
    data[4 * i + 3] = METERING.patientMm / thickness;
  }
}

/** `image` is what the detector makes of the metered rays. */
export function autoWindow(
  { data }: FloatImage,
  { image, metered }: Record<string, FloatImage>,
  { isLinear, boneRoom }: PassUniforms['window'],
): void {
  for (let i = 0; i < COUNT; i++) weights[i] = metered.data[4 * i + 2];
  const meanOf = quantileMeans(image.data);
  const [thin, thick] = [meanOf(QUANTILES.thin), meanOf(QUANTILES.thick) * boneRoom];
  const { linearWhite, leastSpread, margin, mostBlack } = METERING;
  const spread = Math.max(thick - thin, leastSpread * thick);
  if (!(thick > 0)) data.set([0, 1]);
  else if (isLinear) data.set([0, linearWhite * thick]);
  else data.set([clamp(thick - (1 + margin) * spread, 0, mostBlack * thick), thick + margin * spread]);
}
