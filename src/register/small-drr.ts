// One small DRR of one body, as the similarity wants it.
import type { ImageSize } from '../core/image.js';
import { resizeDetector } from '../geometry/detector.js';
import type { Geometry } from '../geometry/geometry.js';
import { intoBody } from '../geometry/pose.js';
import { readPixels, type RayImage } from '../projector/ray-image.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import { materialDensity } from '../projector/scene/materials.js';
import type { Scheduling } from '../projector/types.js';
import { copiesOf } from './copies.js';
import type { GreyImage } from './filters.js';

/**
 * Behind this much water, scatter outweighs the direct beam, so more matter hardly shows. A body with a material
 * levels off there: steel after about 3 mm. Without that, a DRR has edges inside an implant that no X-ray has.
 */
export const SATURATION_MM = 100;

/** How a body's rays become pixels. */
export interface Development {
  /** Rays a pixel, each way. A mesh has sharp edges, which one ray cannot place. */
  rays: number;
  /** Its material's; 0 for a scan, whose integrals are taken as they are. */
  density: number;
}

export const developmentOf = ({ caster, material }: PosedBody): Development => ({
  rays: 'data' in caster.shape ? 1 : 2,
  density: material ? materialDensity(material) : 0,
});

/** `pixelMm` is a pixel's size at the body. */
export async function castRays(
  body: PosedBody,
  geometry: Geometry,
  pixelMm: number,
  scheduling: Scheduling,
): Promise<RayImage> {
  const { rays } = developmentOf(body);
  const fine = resizeDetector(geometry, { width: geometry.width * rays, height: geometry.height * rays });
  const caster = await copiesOf(body.caster).casterFor(pixelMm);
  return caster.castImage(intoBody(fine, body.pose), scheduling);
}

/** glsl/register/develop.frag.glsl does the same on the GPU. */
function develop(integrals: Float32Array, { width, height }: ImageSize, { rays, density }: Development): GreyImage {
  if (rays === 1 && !density) return { width, height, data: integrals };
  const data = new Float32Array(width * height);
  for (let y = 0, at = 0; y < height * rays; y++) {
    for (let x = 0, first = Math.floor(y / rays) * width; x < width * rays; x++, at++) {
      if (!integrals[at]) continue;
      const mm = density ? SATURATION_MM * (1 - Math.exp((-density * integrals[at]) / SATURATION_MM)) : integrals[at];
      data[first + Math.floor(x / rays)] += mm / rays ** 2;
    }
  }
  return { width, height, data };
}

/** It is too short to be worth cancelling. */
export async function smallDrr(body: PosedBody, geometry: Geometry, pixelMm: number): Promise<GreyImage> {
  return develop(await readPixels(await castRays(body, geometry, pixelMm, {})), geometry, developmentOf(body));
}
