import type { Look } from '../look.js';
import { binCoefficients, BIN_LENGTH } from '../physics/bins.js';
import { emphasisMix, TABLE_MIDDLE_MM } from '../physics/materials.js';
import { photonsPerMicrogray, spectrumOf } from '../physics/spectrum.js';
import { gaussianBlur } from './blur.js';
import type { Inserts } from './layers.js';
import { pass, type GraphImage, type Pass } from './passes.js';

/** What turns thicknesses into attenuation. */
export interface AttenuationModel {
  table: Pass;
  /** Its last channel is a factor on all thicknesses, which is 1 for a CT. */
  metered: Pass;
  /** Whether the excess absorbs as bone does. Without units nothing says so, and all of the volume is water. */
  hasBone: boolean;
  /** What is not tissue, and how many of its pixels lie across and down one of the image's. */
  inserts?: Inserts & { ratio: number[] };
}

const VEIL_SIGMA_MM = 40;
const LEAST_SIGNAL = 1e-30;

/**
 * The passes from rays to what the detector records: −ln of its signal, where the open beam gives 1. `pitch` is a
 * pixel's width and height in millimetres, and the names of all images begin with `prefix`.
 */
export function recorded(
  image: GraphImage,
  pitch: number[],
  look: Look,
  { table, metered, hasBone, inserts }: AttenuationModel,
  prefix: string,
): Pass {
  const { width, height } = image;
  const inPixels = (mm: number): number[] => pitch.map((pixelMm) => mm / pixelMm);
  const mixing = emphasisMix(look.boneEmphasis);
  if (!hasBone) mixing[2] = 0;
  const transmit = look.scatter > 0 || look.doseMicrogray !== null || look.blurMm > 0;
  const attenuation = { mixing, middleMm: TABLE_MIDDLE_MM, transmit };
  let signal = pass('attenuate', `${prefix} primary`, { image, table, metered }, attenuation);
  if (inserts) {
    const { images, substances, offset, ratio } = inserts;
    const bins = binCoefficients(spectrumOf(look), substances);
    const inputs = { image, primary: signal, metered, inserts: images[0], moreInserts: images.at(-1)! };
    const uniforms = { mixing, transmit, offset, ratio, bins, binCount: bins.length / BIN_LENGTH };
    signal = pass('harden', `${prefix} hardened`, inputs, uniforms);
  }
  if (!transmit) return signal;

  const { doseMicrogray, scatter, seed } = look;
  const photons = doseMicrogray
    ? doseMicrogray * photonsPerMicrogray(spectrumOf(look)) * pitch[0] * pitch[1]
    : Infinity;
  if (scatter > 0 || photons < Infinity) {
    const veil =
      scatter > 0
        ? gaussianBlur(pass('scatter', `${prefix} scattered`, { image: signal }, {}), inPixels(VEIL_SIGMA_MM))
        : { image: signal, scale: 1 };
    const uniforms = { scatter, veilScale: veil.scale, noise: 1 / photons, seed };
    signal = pass('detect', `${prefix} counts`, { image: signal, veil: veil.image }, uniforms);
  }

  const sigmas = inPixels(look.blurMm);
  const { image: blurred, scale } = gaussianBlur(signal, sigmas);
  const spread =
    scale < 1 ? pass('expand', `${prefix} spread`, { image: blurred }, { scale }, { width, height }) : blurred;
  // Half a photon in the area that the blur averages over: a count of none has no logarithm.
  const least = Math.min(0.5 / (photons * Math.max(1, 4 * Math.PI * sigmas[0] * sigmas[1])), 0.5);
  return pass('logarithm', `${prefix} recorded`, { image: spread }, { least: Math.max(least, LEAST_SIGNAL) });
}
