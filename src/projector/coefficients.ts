// Mass coefficients in cm²/g, from J. H. Hubbell and S. M. Seltzer, "Tables of X-Ray Mass Attenuation Coefficients and
// Mass Energy-Absorption Coefficients", NIST Standard Reference Database 126.
export const ENERGIES_KEV = [10, 15, 20, 30, 40, 50, 60, 80, 100, 150];

/** CT numbers are taken to hold for this energy, about the mean of a 120 kV scan. */
export const CT_KEV = 70;

/** One substance's coefficients. An absorption edge is an energy that is listed twice. */
export interface Constituent {
  gramsPerCm3: number;
  energiesKev: number[];
  cm2PerGram: number[];
}

/** A function of the energy in keV. */
export type Coefficient = (kev: number) => number;

/** The coefficient per millimetre, interpolated on logarithmic axes. */
export function coefficientAt({ gramsPerCm3, energiesKev, cm2PerGram }: Constituent, kev: number): number {
  const below = energiesKev.findLastIndex((node) => node <= kev);
  const i = Math.min(Math.max(below, 0), energiesKev.length - 2);
  const share = Math.log(kev / energiesKev[i]) / Math.log(energiesKev[i + 1] / energiesKev[i]);
  return (gramsPerCm3 / 10) * cm2PerGram[i] * (cm2PerGram[i + 1] / cm2PerGram[i]) ** share;
}

/** For a substance with no absorption edge among these energies. */
function perMm(gramsPerCm3: number, cm2PerGram: number[]): Coefficient & Constituent {
  const constituent = { gramsPerCm3, energiesKev: ENERGIES_KEV, cm2PerGram };
  return Object.assign((kev: number) => coefficientAt(constituent, kev), constituent);
}

export const water = perMm(1, [5.329, 1.673, 0.8096, 0.3756, 0.2683, 0.2269, 0.2059, 0.1837, 0.1707, 0.1505]);
export const bone = perMm(1.92, [28.51, 9.032, 4.001, 1.331, 0.6655, 0.4242, 0.3148, 0.2229, 0.1855, 0.148]);
export const aluminium = perMm(2.699, [26.23, 7.955, 3.441, 1.128, 0.5685, 0.3681, 0.2778, 0.2018, 0.1704, 0.1378]);
export const copper = perMm(8.96, [215.9, 74.05, 33.79, 10.92, 4.862, 2.613, 1.593, 0.763, 0.4584, 0.2217]);

/** The energy absorption of air at 1 g/cm³, which makes it mm² per milligram. */
export const airAbsorption = perMm(
  1,
  [4.742, 1.334, 0.5389, 0.1537, 0.06833, 0.04098, 0.03041, 0.02407, 0.02325, 0.02496],
);
