// One body's rays. A pose only moves the rays into the body's frame, so it costs no upload.
import { regionOf, type Region } from '../../core/image.js';
import { cropDetector } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import { intoBody, type Pose } from '../../geometry/pose.js';
import type { Grid } from '../../geometry/views.js';
import type { Surface } from '../../mesh/surface.js';
import type { Volume } from '../../volume/volume.js';
import { shadowOf } from '../cpu/shadow.js';
import { jobOf } from '../create-projector.js';
import type { RayImage } from '../ray-image.js';
import type { CastOptions, RayCaster } from '../types.js';
import type { Material } from './materials.js';

/** What casts a volume or a mesh in its own frame. A mesh's grid is its bounds, and its image the length inside it. */
export type ShapeCaster = Pick<
  RayCaster,
  'dims' | 'indexToWorld' | 'gpu' | 'info' | 'lifetime' | 'castImage' | 'dispose'
> &
  Partial<Pick<RayCaster, 'unit' | 'peak' | 'baseDensity'>> & { readonly shape: Volume | Surface };

export interface PosedBody {
  caster: ShapeCaster;
  /** Undefined for a scan, whose voxels say what they are. */
  material?: Material;
  pose: Pose;
}

/** A part of a view's pixels, whose top left one is the view's (x, y). */
export interface PlacedImage<Image = RayImage> {
  image: Image;
  x: number;
  y: number;
}

/** The pixels whose rays can meet the grid; at least one, so that there is always an image. */
function shadowOfGrid(grid: Grid, geometry: Geometry): Region {
  const shadow = shadowOf({ low: [-1, -1, -1], high: grid.dims }, jobOf(grid, geometry, {}));
  return shadow.width > 0 && shadow.height > 0 ? shadow : regionOf({ width: 1, height: 1 });
}

/** Casts only the body's shadow. The image is not yet scaled by the material's density. */
export async function castBody(
  { caster, pose }: PosedBody,
  geometry: Geometry,
  options?: CastOptions,
): Promise<PlacedImage> {
  const view = intoBody(geometry, pose);
  const shadow = shadowOfGrid(caster, view);
  return { image: await caster.castImage(cropDetector(view, shadow), options), x: shadow.x, y: shadow.y };
}
