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

/** So many views of a video are metered, and their windows put in the order of their white. */
const METERED_VIEWS = 12;
/** In a frontal chest's window the lateral burns out, and in the lateral's the frontal is dull. This lies between. */
const WINDOW_QUANTILE = 2 / 3;

/** The automatic window is metered from the scout, so all frames that share one scout share one window. */
const withScoutOf = ({ scout, scoutPixelMm, layers }: Exposure, exposure: Exposure): Exposure => ({
  ...exposure,
  scout,
  scoutPixelMm,
  layers: exposure.layers!.map((layer, k) => ({ ...layer, scout: layers![k].scout })),
});

/** All frames get one window, so that the video does not flicker: one that suits `views`, or else the first frame's. */
export function createFrameRenderer({ state, signal }: Recording, views?: Geometry[]): RenderFrame {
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

  async function meter(first: FrameChanges): Promise<Exposure> {
    const step = Math.ceil((views?.length ?? 1) / METERED_VIEWS);
    const samples = views?.filter((_, k) => k % step === 0).map((geometry) => ({ geometry })) ?? [first];
    const found: { exposure: Exposure; white: number }[] = [];
    for (const sample of samples) {
      // A scout does not depend on the picture's size. Cast into no workspace, it is not written over by later frames.
      const geometry = coarsen(sample.geometry, Math.max(sample.geometry.width, sample.geometry.height));
      const exposure = await cast({ ...sample, geometry });
      const rendering = await renderer.render({ exposure, look, tints: [], size: { width: 1, height: 1 } }, { signal });
      found.push({ exposure, white: (await rendering.readWindow()).high });
    }
    return found.sort((a, b) => a.white - b.white)[Math.floor(WINDOW_QUANTILE * found.length)].exposure;
  }

  async function render(changes: FrameChanges): ReturnType<RenderFrame> {
    const { geometry } = changes;
    const { width, height } = geometry;
    metered ??= await meter(changes);
    const [exposure, ...tints] = await Promise.all([
      cast(changes, renderer.workspaceOf),
      ...masks.map(async ({ color, pyramid, intoBody }) => ({
        color,
        pathMm: await pyramid.original.castImage(intoBody?.(geometry, changes.bodies ?? state.bodies) ?? geometry, {
          signal,
        }),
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
