import { airAbsorption, aluminium, copper } from '../../projector/coefficients.js';
import type { Look } from '../look.js';

/** Photon energies, each with its share of the photons. The shares add up to 1. */
export type Spectrum = { kev: number; share: number }[];

export type TubeSettings = Pick<Look, 'kvp' | 'aluminiumMm' | 'copperMm' | 'energyKev'>;

const BINS = 48;
const LOWEST_KEV = 10;
const MICROGRAY_PER_KEV_PER_MILLIGRAM = 1.602177e-4;

/**
 * Photons are made inside the anode, which filters them on their way out, and electrons reach a depth that grows as
 * the square of the voltage (Thomson and Whiddington). Below its K edge tungsten absorbs much as copper does, so copper
 * stands in for it, at the thickness that fits the half-value layers of IEC 61267.
 */
const anodeAsCopperMm = (kvp: number): number => 0.065 * (kvp / 100) ** 2;

/** Kramers' law, (kVp − E) / E photons per keV, behind the anode and the filters; or the one energy. */
export function spectrumOf({ kvp, aluminiumMm, copperMm, energyKev }: TubeSettings): Spectrum {
  if (energyKev !== null) return [{ kev: energyKev, share: 1 }];
  const bins = Array.from({ length: BINS }, (_, i) => {
    const kev = LOWEST_KEV + ((i + 0.5) / BINS) * (kvp - LOWEST_KEV);
    const filtered = aluminium(kev) * aluminiumMm + copper(kev) * (copperMm + anodeAsCopperMm(kvp));
    return { kev, photons: ((kvp - kev) / kev) * Math.exp(-filtered) };
  });
  const total = bins.reduce((sum, { photons }) => sum + photons, 0);
  return bins.map(({ kev, photons }) => ({ kev, share: photons / total }));
}

/** The photons per mm² that make an air kerma of 1 µGy. */
export function photonsPerMicrogray(spectrum: Spectrum): number {
  const absorbed = spectrum.reduce((sum, { kev, share }) => sum + share * kev * airAbsorption(kev), 0);
  return 1 / (absorbed * MICROGRAY_PER_KEV_PER_MILLIGRAM);
}
