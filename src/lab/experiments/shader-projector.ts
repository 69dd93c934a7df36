import { SkiagramError } from '../../core/error.js';
import { createProjector } from '../../projector/create-projector.js';
import type { Projector } from '../../projector/types.js';
import type { Volume } from '../../volume/volume.js';

/** The experiments are about the shaders, so this takes WebGL2 wherever it works, even if the CPU would be faster. */
export function createShaderProjector(volume: Volume, signal?: AbortSignal): Promise<Projector> {
  return createProjector(volume, { backend: 'webgl2', signal }).catch((error: unknown) => {
    if (!(error instanceof SkiagramError)) throw error;
    return createProjector(volume, { backend: 'cpu', signal });
  });
}
