import { abortable } from '../core/abort.js';
import { createTurns, type InTurn } from '../core/turns.js';
import type { Geometry } from '../geometry/geometry.js';
import type { RayCaster } from '../projector/types.js';
import { expose, type ExposeOptions } from './exposure.js';
import { adjustWindow } from './graph/contrast.js';
import type { Look } from './look.js';
import type { Picture } from './radiograph.js';
import { createRenderer, type Renderer } from './renderer.js';

/** The memory of a larger picture is not kept for the next. */
const MAX_KEPT_PIXELS = 2 ** 22;

const kept = new WeakMap<RayCaster, { renderer: Renderer; inTurn: InTurn }>();

function keptFor(caster: RayCaster): { renderer: Renderer; inTurn: InTurn } {
  if (!kept.has(caster)) {
    kept.set(caster, { renderer: createRenderer(), inTurn: createTurns() });
    caster.lifetime.addEventListener('abort', kept.get(caster)!.renderer.dispose);
  }
  return kept.get(caster)!;
}

/** Casts and renders a view, and reads the picture back. A projector keeps its targets from one call to the next. */
export function renderPicture(
  caster: RayCaster,
  geometry: Geometry,
  look: Look,
  options: ExposeOptions,
): Promise<Picture> {
  const { width, height } = geometry;
  const { signal } = options;

  async function renderWith(renderer: Renderer): Promise<Picture> {
    for (;;) {
      try {
        const exposure = await expose(caster, geometry, { ...options, workspaceOf: renderer.workspaceOf });
        const rendering = await renderer.render({ exposure, look, tints: [], size: { width, height } }, { signal });
        const [rgba, grey, automatic] = await Promise.all([
          rendering.readBytes(),
          rendering.readGrey(),
          rendering.readWindow(),
        ]);
        signal?.throwIfAborted();
        return { width, height, rgba, grey, window: adjustWindow(automatic, look) };
      } catch (error) {
        renderer.recoverFrom(error);
      }
    }
  }

  if (width * height > MAX_KEPT_PIXELS) {
    const renderer = createRenderer();
    return renderWith(renderer).finally(renderer.dispose);
  }
  const { renderer, inTurn } = keptFor(caster);
  const result = inTurn(() => renderWith(renderer));
  return signal ? abortable(result, signal) : result;
}
