// The rays of a scene. One scan, the patient, is exposed as if it were alone, and every other body becomes a layer.
import { column, compose, cross, dot } from '../core/vec.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import { intoBody } from '../geometry/pose.js';
import type { Grid } from '../geometry/views.js';
import type { RayImage } from '../projector/ray-image.js';
import { castBody, type PosedBody } from '../projector/scene/cast-body.js';
import { materialDensity, substanceOf } from '../projector/scene/materials.js';
import type { RayCaster } from '../projector/types.js';
import { expose, kneeOf, type ExposeOptions, type Exposure, type ImagedVolume, type Layer } from './exposure.js';
import { frameVolume } from './framing.js';
import { METER_SIZE } from './graph/auto-window.js';
import { KNEE } from './physics/materials.js';

export interface LayerOptions extends Omit<ExposeOptions, 'original'> {
  /** The volume whose exposure the layer is for, with its `indexToWorld` after any pose. */
  patient: ImagedVolume;
  /** The workspaces of the layer's images have names that begin with this. */
  name: string;
  /** Whether it counts for the automatic window. By default only tissue does. */
  isMetered?: boolean;
}

/** Casts one body, for the `layers` of an exposure of the same view. */
export async function castLayer(body: PosedBody, unchecked: Geometry, options: LayerOptions): Promise<Layer> {
  const geometry = checkGeometry(unchecked);
  const { patient, name, isMetered, workspaceOf, ...casting } = options;
  const { material, caster } = body;
  // Beside a volume without units, a millimetre of water has no value in its terms.
  const isTissue = !material || (patient.unit === 'hu' && (material === 'water' || material === 'bone'));
  const knee = material
    ? undefined
    : kneeOf({ unit: patient.unit, peak: patient.peak, baseDensity: caster.baseDensity });
  const { signal, isImmediate } = casting;
  const [scout, placed] = await Promise.all([
    (isMetered ?? isTissue)
      ? castBody(body, frameVolume(patient, geometry, METER_SIZE).whole, {
          knee,
          signal,
          isImmediate,
          workspace: workspaceOf?.(`${name} scout`),
        })
      : undefined,
    castBody(body, geometry, { ...casting, knee, workspace: workspaceOf?.(name) }),
  ]);
  if (!material) return { ...placed, scout, density: 1, excess: 1 };
  const density = materialDensity(material);
  const substance = isTissue ? undefined : substanceOf(material);
  return { ...placed, scout, density, excess: Math.max(density - KNEE, 0), substance };
}

function sizeOf({ dims, indexToWorld }: Grid): number {
  const [x, y, z] = [0, 1, 2].map((axis) => column(indexToWorld, axis));
  return Math.abs(dot(x, cross(y, z))) * dims[0] * dims[1] * dims[2];
}

/** An exposure of nothing, which is framed as one of the patient would be. */
function emptyExposure(patient: Grid, geometry: Geometry): Exposure {
  const { pixelMm, whole, wholePixelMm } = frameVolume(patient, geometry, METER_SIZE);
  const empty = ({ width, height }: Geometry): RayImage => ({ width, height, channels: 2, parts: [] });
  return { integrals: empty(geometry), pixelMm, scout: empty(whole), scoutPixelMm: wholePixelMm };
}

/** The patient is the largest scan. Without a scan it is the largest body, and all bodies set the window. */
export async function exposeBodies(
  bodies: PosedBody[],
  unchecked: Geometry,
  { onProgress, ...options }: Omit<ExposeOptions, 'original'> = {},
): Promise<Exposure> {
  const geometry = checkGeometry(unchecked);
  const scans = bodies.filter(({ material }) => !material);
  const hasScan = scans.length > 0;
  const main = (hasScan ? scans : bodies).reduce((a, b) => (sizeOf(b.caster) > sizeOf(a.caster) ? b : a));
  const { dims, indexToWorld, baseDensity } = main.caster;
  const unit = hasScan && scans.every(({ caster }) => caster.unit === 'relative') ? 'relative' : 'hu';
  const peak = Math.max(0, ...scans.map(({ caster }) => caster.peak!));
  const original: ImagedVolume = { dims, indexToWorld, baseDensity, unit, peak };
  const patient = { ...original, indexToWorld: compose(main.pose, indexToWorld) };

  const others = bodies.filter((body) => !hasScan || body !== main);
  const isMetered = hasScan ? undefined : true;
  const [exposure, ...layers] = await Promise.all([
    hasScan
      ? expose(main.caster as RayCaster, intoBody(geometry, main.pose), { ...options, original, onProgress })
      : emptyExposure(patient, geometry),
    ...others.map((body, k) => castLayer(body, geometry, { ...options, patient, name: `layer ${k}`, isMetered })),
  ]);
  return { ...exposure, layers };
}
