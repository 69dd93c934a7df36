import { refuseOption } from '../core/error.js';

/** How many times stronger detail of one size becomes. */
export interface DetailBand {
  sizeMm: number;
  gain: number;
}

/** How line integrals become a picture, as plain JSON. Lengths are millimetres at the patient. */
export interface Look {
  /** The tube's peak voltage, in kV. */
  kvp: number;
  /** The filters in the beam, besides the anode's own tungsten. */
  aluminiumMm: number;
  copperMm: number;
  /** One photon energy in place of the tube's spectrum, or null. */
  energyKev: number | null;
  /** The air kerma that falls on the patient, which sets the quantum noise. Null gives no noise. */
  doseMicrogray: number | null;
  /** The same seed gives the same noise. */
  seed: number;
  /** The standard deviation of the detector's blur. */
  blurMm: number;
  /** The scatter veil, from 0 (none) to 1. */
  scatter: number;
  /** From −1 (soft tissue only) through 0 (as it is) to 1 (bone only). */
  boneEmphasis: number;
  /** The strength of `detailBands`: 0 turns them off, and 1 applies them as written. */
  detail: number;
  /** In order of size. Gains between the sizes are interpolated. */
  detailBands: readonly DetailBand[];
  /** `film` spreads the body over the greys and rolls off at both ends. `linear` runs straight up from air. */
  tone: 'film' | 'linear';
  /** The window's width, as a multiple of the automatic window's. */
  windowScale: number;
  /** How far the window's level lies above the automatic one, in automatic widths. Higher is darker. */
  windowShift: number;
  /** Shows dense parts dark. */
  invert: boolean;
}

export type Preset = 'radiograph' | 'fluoroscopy' | 'bone' | 'soft-tissue' | 'integral';

/** A preset's name, or changes to a preset, which by default is `radiograph`. */
export type LookOptions = Preset | (Partial<Look> & { preset?: Preset });

const RADIOGRAPH: Look = {
  kvp: 90,
  aluminiumMm: 2.5,
  copperMm: 0,
  energyKev: null,
  doseMicrogray: null,
  seed: 0,
  blurMm: 0,
  scatter: 0,
  boneEmphasis: 0,
  detail: 1,
  detailBands: [
    { sizeMm: 1, gain: 4.2 },
    { sizeMm: 2.5, gain: 3.6 },
    { sizeMm: 7, gain: 2.4 },
    { sizeMm: 20, gain: 1.4 },
  ],
  tone: 'film',
  windowScale: 1,
  windowShift: 0,
  invert: false,
};

export const PRESETS: Readonly<Record<Preset, Readonly<Look>>> = {
  radiograph: RADIOGRAPH,
  fluoroscopy: {
    ...RADIOGRAPH,
    kvp: 80,
    copperMm: 0.1,
    doseMicrogray: 5,
    blurMm: 0.5,
    scatter: 0.05,
    detail: 0.7,
    windowScale: 1.15,
    windowShift: 0.1,
    invert: true,
  },
  bone: { ...RADIOGRAPH, kvp: 70, boneEmphasis: 0.8, detail: 0.5 },
  'soft-tissue': { ...RADIOGRAPH, kvp: 120, boneEmphasis: -1 },
  // At the energy that CT numbers are taken to hold for, attenuation is proportional to the integral.
  integral: { ...RADIOGRAPH, energyKev: 70, detail: 0, tone: 'linear' },
};

/** The least and the greatest value of each number. */
export const LOOK_RANGES = {
  kvp: [40, 150],
  aluminiumMm: [0, 50],
  copperMm: [0, 5],
  energyKev: [15, 150],
  doseMicrogray: [0.001, 1e6],
  seed: [0, 2 ** 32 - 1],
  blurMm: [0, 10],
  scatter: [0, 1],
  boneEmphasis: [-1, 1],
  detail: [0, 3],
  windowScale: [0.01, 100],
  windowShift: [-10, 10],
} as const satisfies Partial<Record<keyof Look, readonly [number, number]>>;

const MAX_BANDS = 12;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function refuse(field: string, expected: string, value: unknown): never {
  const kind = Array.isArray(value) ? 'this list' : isRecord(value) ? 'this object' : String(value).slice(0, 40);
  const shown = typeof value === 'string' ? JSON.stringify(kind) : kind;
  return refuseOption(`${field} must be ${expected}, not ${shown}.`);
}

function checkNumber(field: string, value: unknown, [least, greatest]: readonly [number, number]): number {
  if (typeof value === 'number' && value >= least && value <= greatest) return value;
  return refuse(field, `a number from ${least} to ${greatest}`, value);
}

function checkBands(field: string, value: unknown): DetailBand[] {
  if (!Array.isArray(value) || value.length > MAX_BANDS) refuse(field, `a list of up to ${MAX_BANDS} bands`, value);
  let previousMm = 0;
  return Array.from(value, (band: unknown, i) => {
    if (!isRecord(band)) refuse(`${field}[${i}]`, '{ sizeMm, gain }', band);
    const sizeMm = checkNumber(`${field}[${i}].sizeMm`, band.sizeMm, [0.001, 1000]);
    if (sizeMm <= previousMm) refuse(`${field}[${i}].sizeMm`, 'greater than the size before it', sizeMm);
    previousMm = sizeMm;
    return { sizeMm, gain: checkNumber(`${field}[${i}].gain`, band.gain, [0, 10]) };
  });
}

function checkField(name: keyof Look, value: unknown): Look[keyof Look] {
  const field = `look.${name}`;
  if (name === 'detailBands') return checkBands(field, value);
  if (name === 'invert') return typeof value === 'boolean' ? value : refuse(field, 'true or false', value);
  if (name === 'tone') return value === 'film' || value === 'linear' ? value : refuse(field, 'film or linear', value);
  if (value === null && (name === 'energyKev' || name === 'doseMicrogray')) return null;
  if (name === 'seed' && !Number.isInteger(value)) refuse(field, 'a whole number', value);
  return checkNumber(field, value, LOOK_RANGES[name]);
}

/** A new, complete look from `LookOptions`, which may come straight from JSON. Throws `invalid-option`. */
export function resolveLook(options: unknown = {}): Look {
  const given = typeof options === 'string' ? { preset: options } : options;
  if (!isRecord(given)) refuse('look', "a preset's name or an object", given);
  const { preset = 'radiograph', ...changes } = given;
  if (typeof preset !== 'string' || !Object.hasOwn(PRESETS, preset)) {
    refuse('look.preset', `one of ${Object.keys(PRESETS).join(', ')}`, preset);
  }
  const base = PRESETS[preset as Preset];
  const names = Object.keys(base) as (keyof Look)[];
  for (const name of Object.keys(changes)) {
    if (!Object.hasOwn(base, name)) refuse('A field of look', `one of preset, ${names.join(', ')}`, name);
  }
  const fields = names.map((name) => [
    name,
    checkField(name, changes[name] === undefined ? base[name] : changes[name]),
  ]);
  return Object.fromEntries(fields);
}
