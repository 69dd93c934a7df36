import { abortable } from '../core/abort.js';
import { createTaskQueue, type Enqueue } from '../core/task-queue.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PosedBody } from '../projector/scene/cast-body.js';
import type { SceneCaster } from '../projector/scene/scene-caster.js';
import type { RayCaster } from '../projector/types.js';
import { expose, type ExposeOptions } from './exposure.js';
import { adjustWindow } from './graph/contrast.js';
import type { Look } from './look.js';
import type { Picture } from './radiograph.js';
import { createRenderer, type Renderer } from './renderer.js';

/** The memory of a larger picture is not kept for the next. */
const MAX_KEPT_PIXELS = 2 ** 22;

type Owner = Pick<RayCaster, 'lifetime'>;

const kept = new WeakMap<Owner, { renderer: Renderer; enqueue: Enqueue }>();

function keptFor(caster: Owner): { renderer: Renderer; enqueue: Enqueue } {
  if (!kept.has(caster)) {
    kept.set(caster, { renderer: createRenderer(), enqueue: createTaskQueue() });
    caster.lifetime.addEventListener('abort', kept.get(caster)!.renderer.dispose);
  }
  return kept.get(caster)!;
}

/**
 * Casts and renders a view, of a volume or of a scene's `bodies`, and reads the picture back. A projector keeps its
 * targets from one call to the next.
 */
export function renderPicture(
  caster: RayCaster | SceneCaster,
  geometry: Geometry,
  look: Look,
  options: ExposeOptions,
  bodies?: PosedBody[],
): Promise<Picture> {
  const { width, height } = geometry;
  const { signal } = options;

  async function renderWith(renderer: Renderer): Promise<Picture> {
    for (;;) {
      try {
        const inRenderer = { ...options, workspaceOf: renderer.workspaceOf };
        const exposure = await (bodies
          ? (await import('./expose-bodies.js')).exposeBodies(bodies, geometry, inRenderer)
          : expose(caster as RayCaster, geometry, inRenderer));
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
  const { renderer, enqueue } = keptFor(caster);
  const result = enqueue(() => renderWith(renderer));
  return signal ? abortable(result, signal) : result;
}
