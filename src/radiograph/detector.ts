import type { Rays } from './exposure.js';
import type { Look } from './look.js';
import { attenuationTable, emphasisMix, TABLE_MIDDLE_MM, TABLE_SIZE } from './materials.js';
import { pass, type Plane } from './passes.js';
import { smooth } from './smooth.js';
import { photonsPerMicrogray, spectrumOf, type Beam } from './spectrum.js';

export interface Tube {
  table: Float32Array;
  photonsPerMicrogray: number;
}

/** What brings a volume to the density and size of a patient. Both are 1 for a CT. */
export interface Scaling {
  thickness: number;
  size: number;
  /** Whether the excess absorbs as bone does. Without units nothing says so, and all of the volume is water. */
  hasBone: boolean;
}

const VEIL_SIGMA_MM = 40;
const LEAST_SIGNAL = 1e-30;

export function tubeOf(beam: Beam): Tube {
  const spectrum = spectrumOf(beam);
  return { table: attenuationTable(spectrum), photonsPerMicrogray: photonsPerMicrogray(spectrum) };
}

/** The passes from rays to what the detector records: −ln of its signal, where the open beam gives 1. */
export function recorded({ integrals, pixelMm }: Rays, look: Look, tube: Tube, scaling: Scaling): Plane {
  const { width, height, data, excess } = integrals;
  const pitches = pixelMm.map((mm) => mm * scaling.size);
  const inPixels = (mm: number): number[] => pitches.map((pitch) => mm / pitch);
  const image: Plane = { name: 'integral', width, height, channels: 1, data };
  const inputs: Record<string, Plane> = {
    excess: excess ? { ...image, name: 'excess', data: excess } : image,
    table: { name: 'table', width: TABLE_SIZE, height: TABLE_SIZE, channels: 4, data: tube.table },
  };
  const mixing = emphasisMix(look.boneEmphasis).map((weight, i) => (i && !excess ? 0 : weight * scaling.thickness));
  if (!scaling.hasBone) mixing[2] = 0;
  const transmit = look.scatter > 0 || look.doseMicrogray !== null || look.blurMm > 0;
  let signal = pass('attenuate', 'primary', { image, ...inputs }, { mixing, middleMm: TABLE_MIDDLE_MM, transmit });
  if (!transmit) return signal;

  const photons = (look.doseMicrogray ?? Infinity) * tube.photonsPerMicrogray * pitches[0] * pitches[1];
  if (look.scatter > 0 || photons < Infinity) {
    const veil =
      look.scatter > 0
        ? smooth(pass('scatter', 'scattered', { image: signal }, {}), inPixels(VEIL_SIGMA_MM))
        : { image: signal, scale: 1 };
    const uniforms = { scatter: look.scatter, veilScale: veil.scale, noise: 1 / photons, seed: look.seed };
    signal = pass('detect', 'counts', { image: signal, veil: veil.image }, uniforms);
  }

  const sigmas = inPixels(look.blurMm);
  const { image: blurred, scale } = smooth(signal, sigmas);
  const spread = scale < 1 ? pass('expand', 'spread', { image: blurred }, { scale }, { width, height }) : blurred;
  // Half a photon in the area that the blur averages over: a count of none has no logarithm.
  const least = Math.min(0.5 / (photons * Math.max(1, 4 * Math.PI * sigmas[0] * sigmas[1])), 0.5);
  return pass('logarithm', 'recorded', { image: spread }, { least: Math.max(least, LEAST_SIGNAL) });
}
