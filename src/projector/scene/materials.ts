// What a body can be made of. ../coefficients.ts gives the source of the mass coefficients.
import { refuseOption } from '../../core/error.js';
import { bone, coefficientAt, CT_KEV, ENERGIES_KEV, water, type Constituent } from '../coefficients.js';

export const MATERIAL_NAMES = ['water', 'bone', 'titanium', 'steel', 'cobalt-chrome', 'pmma', 'polyethylene'] as const;

/** Iodine is the dissolved element alone, without the water or blood that holds it: bodies add up. */
export type Material = (typeof MATERIAL_NAMES)[number] | { iodineMgPerMl: number };

/** More than any contrast agent holds. */
const MAX_IODINE_MG_PER_ML = 1000;

type Table = Omit<Constituent, 'gramsPerCm3'>;

const table = (cm2PerGram: number[], energiesKev = ENERGIES_KEV): Table => ({ cm2PerGram, energiesKev });

const TITANIUM = table([110.7, 35.87, 15.85, 4.972, 2.214, 1.213, 0.7661, 0.4052, 0.2721, 0.1649]);
const CHROMIUM = table([138.6, 45.71, 20.38, 6.434, 2.856, 1.55, 0.9639, 0.4905, 0.3166, 0.1788]);
const IRON = table([170.6, 57.08, 25.68, 8.176, 3.629, 1.958, 1.205, 0.5952, 0.3717, 0.1964]);
const COBALT = table([184.1, 62.01, 28.03, 8.962, 3.981, 2.144, 1.314, 0.6414, 0.3949, 0.2023]);
const NICKEL = table([209, 70.81, 32.2, 10.34, 4.6, 2.474, 1.512, 0.7306, 0.444, 0.2208]);
const PMMA = table([3.357, 1.101, 0.5714, 0.3032, 0.235, 0.2074, 0.1924, 0.1751, 0.1641, 0.1456]);
const POLYETHYLENE = table([2.088, 0.7452, 0.4315, 0.2706, 0.2275, 0.2084, 0.197, 0.1823, 0.1719, 0.1534]);
const MOLYBDENUM = table(
  [85.76, 28.54, 13.08, 80.55, 28.1, 12.94, 7.037, 4.274, 1.962, 1.096, 0.4208],
  [10, 15, 20, 20, 30, 40, 50, 60, 80, 100, 150],
);
const IODINE = table(
  [162.6, 55.12, 25.43, 8.561, 6.553, 35.82, 22.1, 12.32, 7.579, 3.51, 1.942, 0.6978],
  [10, 15, 20, 30, 33.17, 33.17, 40, 50, 60, 80, 100, 150],
);

/** Each part with its share of the mass. */
const mixture = (gramsPerCm3: number, ...parts: [Table, number][]): Constituent[] =>
  parts.map(([part, share]) => ({ ...part, gramsPerCm3: gramsPerCm3 * share }));

const SUBSTANCES = {
  water: [{ ...water }],
  bone: [{ ...bone }],
  titanium: mixture(4.54, [TITANIUM, 1]),
  // Nominal implant alloys: 316L stainless steel, and cast Co-28Cr-6Mo.
  steel: mixture(8, [IRON, 0.655], [CHROMIUM, 0.18], [NICKEL, 0.14], [MOLYBDENUM, 0.025]),
  'cobalt-chrome': mixture(8.3, [COBALT, 0.66], [CHROMIUM, 0.28], [MOLYBDENUM, 0.06]),
  pmma: mixture(1.19, [PMMA, 1]),
  polyethylene: mixture(0.93, [POLYETHYLENE, 1]),
  iodine: mixture(1, [IODINE, 1]),
};

export interface Substance {
  name: keyof typeof SUBSTANCES;
  constituents: Constituent[];
  /** The millimetres of the substance in one of the material. Only iodine is diluted. */
  concentration: number;
}

export function substanceOf(material: Material): Substance {
  const [name, concentration] =
    typeof material === 'string' ? [material, 1] : (['iodine', material.iodineMgPerMl / 1000] as const);
  return { name, constituents: SUBSTANCES[name], concentration };
}

/** What the projector counts a material as: its attenuation over water's at 70 keV. */
export function materialDensity(material: Material): number {
  const { constituents, concentration } = substanceOf(material);
  return (concentration * constituents.reduce((sum, part) => sum + coefficientAt(part, CT_KEV), 0)) / water(CT_KEV);
}

/** A copy of a material, which may come straight from JSON. Throws `invalid-option`. */
export function checkMaterial(name: string, value: unknown): Material {
  const named = MATERIAL_NAMES.find((known) => known === value);
  if (named) return named;
  const { iodineMgPerMl } = (value ?? {}) as { iodineMgPerMl?: unknown };
  if (iodineMgPerMl === undefined) {
    refuseOption(`${name} must be one of ${MATERIAL_NAMES.join(', ')}, or { iodineMgPerMl }.`);
  }
  if (typeof iodineMgPerMl !== 'number' || !(iodineMgPerMl >= 0 && iodineMgPerMl <= MAX_IODINE_MG_PER_ML)) {
    refuseOption(`${name}.iodineMgPerMl must be a number from 0 to ${MAX_IODINE_MG_PER_ML}.`);
  }
  return { iodineMgPerMl };
}
