import { refuseOption } from '../core/error.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Projector, ProjectOptions, RayCaster } from '../projector/types.js';
import { resolveLook, type LookOptions } from './look.js';
import { createStage, expose, type Picture } from './stage.js';

/** A lifelike X-ray image of the projector's volume. `look` is a preset's name, or changes to a preset. */
export async function radiograph(
  projector: Projector,
  geometry: Geometry,
  look?: LookOptions,
  { method, oversampling, signal }: ProjectOptions = {},
): Promise<Picture> {
  const caster = projector as RayCaster | undefined;
  if (!caster?.cast) refuseOption('projector must be what createProjector gave.');
  const resolved = resolveLook(look);
  const exposure = await expose(caster, geometry, { method, oversampling, signal });
  const stage = createStage(projector.info.backend);
  try {
    return await stage.render(exposure, resolved, { signal });
  } finally {
    stage.dispose();
  }
}
