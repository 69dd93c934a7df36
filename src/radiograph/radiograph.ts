import { refuseOption } from '../core/error.js';
import { checkGeometry } from '../geometry/check-geometry.js';
import type { Geometry } from '../geometry/geometry.js';
import { intoLoneBody } from '../projector/create-projector.js';
import type { SceneCaster } from '../projector/scene/scene-caster.js';
import type { Projector, ProjectOptions, RayCaster } from '../projector/types.js';
import type { GreyWindow } from './graph/contrast.js';
import { resolveLook, type LookOptions } from './look.js';

/** A radiograph. The top row comes first. */
export interface Picture {
  width: number;
  height: number;
  /** Four bytes a pixel, as `ImageData` takes them. */
  rgba: Uint8ClampedArray<ArrayBuffer>;
  /** One number a pixel, from 0 (black) to 1 (white). */
  grey: Float32Array;
  /** The window that was used, in −ln of the transmission. */
  window: GreyWindow;
}

/** A lifelike X-ray image of the projector's volume or bodies. `look` is a preset's name, or changes to a preset. */
export async function radiograph(
  projector: Projector,
  geometry: Geometry,
  look?: LookOptions,
  options?: ProjectOptions,
): Promise<Picture> {
  const caster = projector as RayCaster | SceneCaster | undefined;
  if (!caster?.lifetime) refuseOption('projector must be what createProjector gave.');
  const { method, oversampling, signal, poses } = options ?? {};
  const bodies = 'posed' in caster ? caster.posed(poses) : undefined;
  // Copied first, since the caller may change them while the renderer loads.
  const copies = [resolveLook(look), { method, oversampling, signal }, bodies] as const;
  const view = bodies || poses === undefined ? checkGeometry(geometry) : await intoLoneBody(geometry, poses);
  // A page that wants only line integrals never fetches the renderer.
  return (await import('./render-picture.js')).renderPicture(caster, view, ...copies);
}
