import { checkGeometry } from './geometry/check-geometry.js';
import type { Geometry } from './geometry/geometry.js';
import type { Projector, ProjectOptions } from './projector/types.js';
import { resolveLook, type LookOptions } from './radiograph/look.js';
import type { Picture } from './radiograph/stage.js';

/** A lifelike X-ray image of the projector's volume. `look` is a preset's name, or changes to a preset. */
export async function radiograph(
  projector: Projector,
  geometry: Geometry,
  look?: LookOptions,
  options?: ProjectOptions,
): Promise<Picture> {
  // Copied first, since the caller may change them while the stage loads.
  const copies = [checkGeometry(geometry), resolveLook(look), { ...options }] as const;
  // A page that wants only line integrals never fetches the stage.
  return (await import('./radiograph/radiograph.js')).radiograph(projector, ...copies);
}
