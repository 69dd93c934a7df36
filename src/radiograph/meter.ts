// The automatic window. Its statistics are means over ranges of percentiles, with soft weights for what is body,
// so they move smoothly as the view turns.
import type { GreyWindow } from './contrast.js';
import type { Scaling } from './detector.js';
import type { Exposure, Rays } from './exposure.js';
import type { Look } from './look.js';

/** A sparse image of the patient, made safe for statistics. */
export interface Metering {
  rays: Rays;
  /** How much each pixel counts as body, from 0 to 1. */
  weights: Float32Array;
  scaling: Scaling;
}

const SAMPLE_SIZE = 64;
/** The bits of a float64 that a float32 leaves at zero. */
const SPARE_BITS = 2 ** 29 - 1;
/** A survey with less body than this has all but missed a small object. */
const LEAST_BODY_PIXELS = 24;
/** As a multiple of the usual excess. */
const METAL_EXCESS = 5;
/** What a volume without units is scaled to. */
const PATIENT = { sizeMm: 350, thicknessMm: 200 };

/** The weighted mean of the values between two quantiles, for any such range. */
function quantileMeans(values: Float32Array, weights: Float32Array): (from: number, to: number) => number {
  // Each value carries its index in its spare bits, so sorting needs no comparing function.
  const keys = new Float64Array(values);
  const words = new Int32Array(keys.buffer);
  let total = 0;
  for (let i = 0; i < keys.length; i++) {
    words[2 * i] |= i;
    total += weights[i];
  }
  keys.sort();
  return (from, to) => {
    let sum = 0;
    for (let k = 0, below = 0; k < keys.length && below < to; k++) {
      const i = words[2 * k] & SPARE_BITS;
      if (!(weights[i] > 0)) continue;
      const start = Math.max(below, from);
      below += weights[i] / total;
      sum += values[i] * Math.max(Math.min(below, to) - start, 0);
    }
    return sum / (to - from);
  };
}

function sample({ integrals, pixelMm }: Rays): { rays: Rays; soft: Float32Array; excess: Float32Array } {
  const [width, height] = [integrals.width, integrals.height].map((count) => Math.min(count, SAMPLE_SIZE));
  const [strideX, strideY] = [integrals.width / width, integrals.height / height];
  const [data, soft, excess] = [0, 0, 0].map(() => new Float32Array(width * height));
  for (let i = 0; i < data.length; i++) {
    const from =
      Math.floor((Math.floor(i / width) + 0.5) * strideY) * integrals.width + Math.floor(((i % width) + 0.5) * strideX);
    excess[i] = integrals.excess?.[from] ?? 0;
    soft[i] = Math.max(integrals.data[from] - excess[i], 0);
  }
  const rays: Rays = {
    integrals: { width, height, data, excess },
    pixelMm: [pixelMm[0] * strideX, pixelMm[1] * strideY],
  };
  return { rays, soft, excess };
}

/** Body is what is not much thinner than the mean thickness, where each ray counts by its own thickness. */
function bodyWeights(soft: Float32Array): Float32Array {
  const typical = soft.reduce((sum, mm) => sum + mm * mm, 0) / soft.reduce((sum, mm) => sum + mm, 0);
  return soft.map((mm) => Math.min(Math.max((mm / typical - 0.15) / 0.3, 0), 1) || 0);
}

export function meter(exposure: Exposure): Metering {
  const { rays, soft, excess } = sample(exposure.survey ?? exposure);
  // Only the sum below the knee decides what is body, because metal adds next to nothing to that.
  const weights = bodyWeights(soft);
  if (exposure.survey && weights.reduce((sum, weight) => sum + weight) < LEAST_BODY_PIXELS) {
    return meter({ ...exposure, survey: undefined });
  }
  // Rays with far more excess than is usual went through metal, and lose their say. The rest are capped.
  const usualExcess = (): number => quantileMeans(excess, weights)(0.5, 0.85);
  const metal = METAL_EXCESS * usualExcess();
  excess.forEach((mm, i) => mm > metal && (weights[i] *= Math.max(3 - (2 * mm) / metal, 0)));
  const mostExcess = 2 * usualExcess();
  const { data } = rays.integrals;
  for (let i = 0; i < data.length; i++) {
    excess[i] = Math.min(excess[i], mostExcess);
    data[i] = soft[i] + excess[i];
  }
  if (!exposure.relativeSizeMm) return { rays, weights, scaling: { thickness: 1, size: 1, hasBone: true } };
  const thick = quantileMeans(data, weights)(0.5, 1) || PATIENT.thicknessMm;
  const scaling = {
    thickness: PATIENT.thicknessMm / thick,
    size: PATIENT.sizeMm / exposure.relativeSizeMm,
    hasBone: false,
  };
  return { rays, weights, scaling };
}

/** `recorded` is what the detector makes of the metering's rays. */
export function automaticWindow(
  recorded: Float32Array,
  { weights }: Metering,
  { tone, boneEmphasis }: Look,
): GreyWindow {
  const between = quantileMeans(recorded, weights);
  const thin = between(0.02, 0.2);
  // The cap on the excess hides the densest bone too, which needs room once little else is left.
  const thick = between(0.85, 0.99) * (1 + 0.4 * Math.max(boneEmphasis, 0) ** 2);
  if (!(thick > 0)) return { low: 0, high: 1 };
  if (tone === 'linear') return { low: 0, high: 1.15 * thick };
  // An even slab has no spread of its own.
  const spread = Math.max(thick - thin, 0.3 * thick);
  // Black stays near air, or the outline would shrink.
  return { low: Math.min(Math.max(thick - 1.42 * spread, 0), 0.25 * thick), high: thick + 0.42 * spread };
}
