// The twins of add.frag.glsl and harden.frag.glsl.
import { addPatches, type FloatImage } from '../../core/image.js';
import { ADDED_PARTS } from '../graph/layers.js';
import type { PassUniforms } from '../graph/passes.js';
import { BIN_LENGTH } from '../physics/bins.js';

/** A bin that is weaker than the strongest by this much, in −ln, changes nothing in float32. */
const NEGLIGIBLE = 18;

export function addParts(
  output: FloatImage,
  inputs: Record<string, FloatImage>,
  { places, weights }: PassUniforms['add'],
): void {
  const { data, channels } = output;
  data.fill(0);
  for (let k = 0; k < ADDED_PARTS && places[3 * k] < output.width; k++) {
    const { width, height, channels: own, data: part } = inputs[`part${k}`];
    const [x, y] = places.slice(3 * k);
    if (own > 1) addPatches(output, { regions: [{ x, y, width, height }], data: part });
    for (let channel = 0; own === 1 && channel < channels; channel++) {
      const weight = weights[4 * k + channel];
      for (let row = 0, from = 0; weight && row < height; row++) {
        const start = ((y + row) * output.width + x) * channels + channel;
        for (let column = 0; column < width; column++) data[start + column * channels] += weight * part[from++];
      }
    }
  }
}

/** −ln of the transmission of a ray. `ray` has a factor for each of a bin's numbers, and `terms` one number a bin. */
function attenuationOf(ray: Float64Array, bins: Float64Array, terms: Float64Array): number {
  terms.fill(0);
  for (let k = 0; k < BIN_LENGTH; k++) {
    const mm = ray[k];
    if (mm !== 0) for (let i = 0; i < terms.length; i++) terms[i] += mm * bins[i * BIN_LENGTH + k];
  }
  let least = Infinity;
  for (let i = 0; i < terms.length; i++) if (terms[i] < least) least = terms[i];
  let passed = 0;
  for (let i = 0; i < terms.length; i++) if (terms[i] < least + NEGLIGIBLE) passed += Math.exp(least - terms[i]);
  return least - Math.log(passed);
}

export function harden(
  { data, width, height }: FloatImage,
  { image, primary, metered, inserts, moreInserts }: Record<string, FloatImage>,
  { mixing, transmit, offset, ratio, bins, binCount }: PassUniforms['harden'],
): void {
  const [a, b, c] = mixing.map((weight) => weight * metered.data[3]);
  const [coefficients, terms] = [Float64Array.from(bins), new Float64Array(binCount)];
  const ray = new Float64Array(BIN_LENGTH).fill(1, 0, 1);
  const [tissue, first, second] = [image.data, inserts.data, moreInserts.data];
  data.set(primary.data);
  for (let y = 0; y < height; y++) {
    const row = Math.floor((y + 0.5) * ratio[1]) - offset[1];
    if (row < 0 || row >= inserts.height) continue;
    for (let x = Math.max(Math.floor(offset[0] / ratio[0]) - 1, 0); x < width; x++) {
      const column = Math.floor((x + 0.5) * ratio[0]) - offset[0];
      if (column >= inserts.width) break;
      if (column < 0) continue;
      let total = 0;
      for (let k = 0, at = 4 * (row * inserts.width + column); k < 4; k++, at++) {
        total += (ray[4 + k] = first[at]) + (ray[8 + k] = second === first ? 0 : second[at]);
      }
      if (!(total > 0)) continue;
      const i = y * width + x;
      ray[1] = Math.max(a * tissue[2 * i] + b * tissue[2 * i + 1], 0);
      ray[2] = Math.min(c * tissue[2 * i + 1], ray[1]);
      const attenuation = attenuationOf(ray, coefficients, terms);
      data[i] = transmit ? Math.exp(-attenuation) : attenuation;
    }
  }
}
