import type { Geometry } from '../geometry/geometry.js';
import type { Labels, StructureKey } from '../volume/labels/labels.js';
import { createProjector } from './create-projector.js';
import type { Projection, ProjectOptions, ProjectorOptions } from './types.js';

/**
 * How many millimetres of each pixel's ray lie in a structure, or in any of several. Where that is not zero is the
 * structure's silhouette.
 */
export async function projectStructure(
  labels: Labels,
  structure: StructureKey | StructureKey[],
  geometry: Geometry,
  options?: ProjectorOptions & ProjectOptions,
): Promise<Projection> {
  // Copied first, since the caller may change them while the module loads.
  const [keys, view, copy] = [[structure].flat(), { ...geometry }, { ...options }];
  const { maskOfKeys } = await import('../volume/labels/mask-of-keys.js');
  const projector = await createProjector(maskOfKeys(labels, keys), copy);
  return projector.project(view, copy).finally(() => projector.dispose());
}
