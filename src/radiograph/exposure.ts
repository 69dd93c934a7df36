import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import type { RayImage, Workspace } from '../projector/ray-image.js';
import type { PlacedImage } from '../projector/scene/cast-body.js';
import type { Substance } from '../projector/scene/materials.js';
import type { CastOptions, RayCaster } from '../projector/types.js';
import { frameVolume } from './framing.js';
import { METER_SIZE } from './graph/auto-window.js';
import { KNEE } from './physics/materials.js';

/** What the image model needs to know of a volume. */
export type ImagedVolume = Pick<RayCaster, 'unit' | 'peak' | 'dims' | 'indexToWorld' | 'baseDensity'>;

/** One more body of a scene: its shadow, with the length in it, or for a scan its integral and its excess. */
export interface Layer<Image = RayImage> extends PlacedImage<Image> {
  /** Its part of the scout, if it counts for the automatic window. */
  scout?: PlacedImage<Image>;
  /** What a CT would make of a millimetre of it: the integral and the excess. Both are 1 for a scan. */
  density: number;
  excess: number;
  /** What it attenuates as, unless it is tissue. */
  substance?: Substance;
}

/** Everything about a view that does not depend on the look. Both images are cast with `kneeOf` the volume. */
export interface Exposure<Image = RayImage> {
  integrals: Image;
  /** The width and height of a pixel at the patient. */
  pixelMm: [number, number];
  /** A small image of the whole volume from the same source, for the automatic window. */
  scout: Image;
  scoutPixelMm: [number, number];
  /** For a volume that is not in Hounsfield units: its longest side. It is shown as if it were a patient. */
  relativeSizeMm?: number;
  /** The other bodies, from `castLayer`. They are added up on the device, so each may be kept or cast anew. */
  layers?: readonly Layer<Image>[];
}

export interface ExposeOptions extends Omit<CastOptions, 'knee' | 'workspace'> {
  /** With the caster of a halved volume: the full volume. */
  original?: ImagedVolume;
  /** For a draft: a coarser copy to cast the scout through. Rays that far apart find nothing in the cache. */
  scoutCaster?: RayCaster;
  /** Gives the workspace to cast each image in. */
  workspaceOf?: (image: string) => Workspace | undefined;
}

/** The knee to cast with. Where values have no unit, the upper half of their range is what bone emphasis acts on. */
export function kneeOf({ unit, peak, baseDensity = 0 }: Pick<ImagedVolume, 'unit' | 'peak' | 'baseDensity'>): number {
  return unit === 'relative' && peak > 0 ? peak / 2 : KNEE - baseDensity;
}

/** Casts the rays of a view. */
export async function expose(
  caster: RayCaster,
  unchecked: Geometry,
  { original = caster, scoutCaster = caster, workspaceOf, ...options }: ExposeOptions = {},
): Promise<Exposure> {
  const geometry = checkGeometry(unchecked);
  const { signal, isImmediate, allowsDraft } = options;
  const knee = kneeOf(original);
  const { pixelMm, whole, wholePixelMm, longestMm } = frameVolume(original, geometry, METER_SIZE);
  const [scout, integrals] = await Promise.all([
    scoutCaster.castImage(whole, { knee, signal, isImmediate, allowsDraft, workspace: workspaceOf?.('scout') }),
    caster.castImage(geometry, { ...options, knee, workspace: workspaceOf?.('integrals') }),
  ]);
  const relativeSizeMm = original.unit === 'relative' ? longestMm : undefined;
  return { integrals, pixelMm, scout, scoutPixelMm: wholePixelMm, relativeSizeMm };
}
