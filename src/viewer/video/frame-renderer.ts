// The exact frames of one view of a video. They are made off screen, in memory of their own.
import type { Geometry } from '../../geometry/geometry.js';
import { castLayer } from '../../radiograph/expose-bodies.js';
import { expose, type ExposeOptions, type Exposure } from '../../radiograph/exposure.js';
import { createRenderer } from '../../radiograph/renderer.js';
import type { RayCaster } from '../../projector/types.js';
import type { PlacedBody } from '../bodies/bodies.js';
import { currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import { coarsen } from '../camera/measure.js';
import type { Frame } from '../state.js';
import type { Recording } from './clip.js';

/** Where a frame differs from what is on screen. */
export interface FrameChanges extends Partial<Pick<Frame, 'isocenter'>> {
  geometry: Geometry;
  /** The viewer's bodies, in other poses. */
  bodies?: PlacedBody[];
  /** In place of the scan's. */
  caster?: RayCaster;
}

export type RenderFrame = (changes: FrameChanges) => Promise<Required<Pick<Frame, 'picture' | 'projection'>> & Frame>;

/** The automatic window is metered from the scout, so all frames that share one scout share one window. */
const withScoutOf = ({ scout, scoutPixelMm, layers }: Exposure, exposure: Exposure): Exposure => ({
  ...exposure,
  scout,
  scoutPixelMm,
  layers: exposure.layers!.map((layer, k) => ({ ...layer, scout: layers![k].scout })),
});

/** All frames get the window of the first, so that the video does not flicker. */
export function createFrameRenderer({ state, signal }: Recording): RenderFrame {
  const { uploaded, posed, masks = [], method, look } = state;
  const patient = uploaded!.pyramid.original;
  const renderer = createRenderer();
  signal.addEventListener('abort', renderer.dispose);
  let metered: Exposure | undefined;

  async function cast(changes: FrameChanges, workspaceOf?: ExposeOptions['workspaceOf']): Promise<Exposure> {
    const { geometry, bodies = state.bodies, caster = patient } = changes;
    const options = { method, signal, workspaceOf };
    const [exposure, ...layers] = await Promise.all([
      expose(caster, geometry, options),
      ...(posed?.casts ?? []).map(({ body }, k) =>
        castLayer({ ...body, pose: bodies![k].pose }, geometry, { ...options, patient, name: `body ${k}` }),
      ),
    ]);
    return { ...exposure, layers };
  }

  async function render(changes: FrameChanges): ReturnType<RenderFrame> {
    const { geometry } = changes;
    const { width, height } = geometry;
    // Cast into no workspace, the scout is not written over by later frames. It does not depend on the picture's size.
    metered ??= await cast({ ...changes, geometry: coarsen(geometry, Math.max(width, height)) });
    const [exposure, ...tints] = await Promise.all([
      cast(changes, renderer.workspaceOf),
      ...masks.map(async ({ color, pyramid }) => ({
        color,
        pathMm: await pyramid.original.castImage(geometry, { signal }),
      })),
    ]);
    const job = { exposure: withScoutOf(metered, exposure), look, tints, size: { width, height } };
    const rendering = await renderer.render(job, { signal });
    const [bytes, data] = await Promise.all([rendering.readBytes(), rendering.readIntegrals()]);
    const view = currentView(state);
    return {
      ...{ geometry, view, width, height, isFinal: true, isEmpty: false },
      isocenter: changes.isocenter ?? isocenterOf(view, state.scan!.bounds),
      bodies: changes.bodies ?? state.bodies,
      picture: new ImageData(bytes, width, height),
      projection: { width, height, data },
    };
  }

  return async (changes) => {
    for (;;) {
      try {
        return await render(changes);
      } catch (error) {
        signal.throwIfAborted();
        renderer.recoverFrom(error);
      }
    }
  };
}
