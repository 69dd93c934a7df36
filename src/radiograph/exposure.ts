import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Integrals, CastOptions, RayCaster } from '../projector/types.js';
import { KNEE } from './materials.js';
import { frameVolume } from './framing.js';

/** What the image model needs to know of a volume. */
export type Subject = Pick<RayCaster, 'unit' | 'peak' | 'dims' | 'indexToWorld'>;

/** Cast rays, with the width and height of a pixel at the patient. */
export interface Rays {
  /** Cast with `kneeOf(subject)`. The stage knows them again by the identity of their arrays: do not write to those. */
  integrals: Integrals;
  pixelMm: [number, number];
}

/** Everything about a view that does not depend on the look. */
export interface Exposure extends Rays {
  /** A small image of the whole volume from the same source, for the automatic window. By default, the image itself. */
  survey?: Rays;
  /** For a volume that is not in Hounsfield units: its longest side. It is shown as if it were a patient. */
  relativeSizeMm?: number;
}

const SURVEY_SIZE = 56;

/** The knee to cast with. Where values have no unit, the upper half of their range is what bone emphasis acts on. */
export function kneeOf({ unit, peak }: Pick<Subject, 'unit' | 'peak'>): number {
  return unit === 'relative' && peak > 0 ? peak / 2 : KNEE;
}

/** Each caster's last survey, which serves for as long as only the detector changes. */
const surveys = new WeakMap<RayCaster, { key: string; integrals: Integrals }>();

async function castSurvey(caster: RayCaster, view: Geometry, knee: number, signal?: AbortSignal): Promise<Integrals> {
  const key = JSON.stringify([view, knee], (_, value) => (typeof value === 'number' ? Math.fround(value) : value));
  const last = surveys.get(caster);
  if (last?.key === key) return last.integrals;
  const integrals = await caster.cast(view, { knee, signal });
  surveys.set(caster, { key, integrals });
  return integrals;
}

/** Casts the rays of a view. With the caster of a halved volume, give the full volume's caster as `subject`. */
export async function expose(
  caster: RayCaster,
  unchecked: Geometry,
  { subject = caster, ...options }: Omit<CastOptions, 'knee'> & { subject?: Subject } = {},
): Promise<Exposure> {
  const geometry = checkGeometry(unchecked);
  const knee = kneeOf(subject);
  const { pixelMm, whole, wholePixelMm, longestMm } = frameVolume(subject, geometry, SURVEY_SIZE);
  const [survey, integrals] = await Promise.all([
    castSurvey(caster, whole, knee, options.signal),
    caster.cast(geometry, { ...options, knee }),
  ]);
  return {
    integrals,
    pixelMm,
    survey: { integrals: survey, pixelMm: wholePixelMm },
    relativeSizeMm: subject.unit === 'relative' ? longestMm : undefined,
  };
}
