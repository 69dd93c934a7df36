// Where a ray meets more than tissue, no table covers all its thicknesses, so it is summed over the spectrum itself.
import { bone, coefficientAt, water, type Constituent } from '../../projector/coefficients.js';
import { BONE_DENSITY, BONE_PER_EXCESS } from './materials.js';
import type { Spectrum } from './spectrum.js';

/** The numbers of one bin: four for tissue, and one for each of up to eight substances. */
export const BIN_LENGTH = 12;

/** Parts the bin that holds an absorption edge in two, so that each side has its own coefficient. */
function splitAt(edgeKev: number, spectrum: Spectrum, halfWidth: number): Spectrum {
  return spectrum.flatMap(({ kev, share }) => {
    if (!(Math.abs(kev - edgeKev) < halfWidth)) return { kev, share };
    return [kev - halfWidth, kev + halfWidth].map((end) => ({
      kev: (end + edgeKev) / 2,
      share: (share * Math.abs(end - edgeKev)) / (2 * halfWidth),
    }));
  });
}

/**
 * For each bin: −ln of its share; what a millimetre of tissue's integral, and of its excess, adds to that; a zero; and
 * what a millimetre of each substance adds.
 */
export function binCoefficients(spectrum: Spectrum, substances: Constituent[][]): number[] {
  const halfWidth = spectrum.length > 1 ? (spectrum[1].kev - spectrum[0].kev) / 2 : 0;
  const edges = substances.flat().flatMap(({ energiesKev }) => energiesKev.filter((kev, i, all) => kev === all[i - 1]));
  const bins = [...new Set(edges)].reduce((bins, edgeKev) => splitAt(edgeKev, bins, halfWidth), spectrum);
  return bins.flatMap(({ kev, share }) => [
    -Math.log(Math.max(share, 1e-300)),
    water(kev),
    BONE_PER_EXCESS * (bone(kev) / BONE_DENSITY - water(kev)),
    0,
    ...Array.from({ length: 8 }, (_, k) => (substances[k] ?? []).reduce((sum, c) => sum + coefficientAt(c, kev), 0)),
  ]);
}
