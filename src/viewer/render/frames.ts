// Joins a view's state to the frame loop: what to draw, and what has been drawn.
import type { Geometry } from '../../geometry/geometry.js';
import { currentGeometry, currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import type { Context, State } from '../state.js';
import { createFrameDrawer, type FrameDrawer } from './frame-drawer.js';
import { createFrameLoop } from './frame-loop.js';
import { createPainter, type Painted, type Shot } from './painter.js';

/** While frames must shrink, what stands beside the picture is repainted only this often. */
const REPORT_MS = 120;

export function drawFrames(context: Context): void {
  const { state, set, watch } = context;
  const painter = createPainter();
  let source: (NonNullable<State['uploaded']> & { drawer: FrameDrawer }) | undefined;
  let geometry: Geometry | undefined;

  /** The arguments of a frame of the present state. */
  function nextFrame(): [Shot, CanvasRenderingContext2D, (painted: Painted) => void] {
    const { pyramid } = source!;
    const view = currentView(state);
    const isocenter = isocenterOf(view, state.scan!.bounds);
    const { bodies, casts = [] } = state.posed ?? {};
    const shot = {
      pyramid,
      geometry: geometry!,
      isocenter,
      method: state.method,
      masks: state.masks ?? [],
      bodies: casts,
      placed: bodies,
      look: state.look,
    };
    function show(painted: Painted): void {
      if (source?.pyramid !== pyramid) return;
      const isFinal = !!painted.picture && !!state.masks && !state.preparing && bodies === state.bodies;
      const isEmpty = isFinal && !state.scan?.plan?.hasNoScan && !painted.projection!.data.some(Boolean);
      const { caster, halvings } = pyramid.sharpest();
      const device = (painted.picture || !state.frame) && { info: caster.info, halvings };
      set({ frame: { ...painted, geometry: shot.geometry, view, isocenter, bodies, isFinal, isEmpty }, ...device });
    }
    return [shot, state.screen!, show];
  }

  const loop = createFrameLoop(
    {
      canDraw: () => !!(source && geometry && state.screen && state.isVisible),
      hasRoom: (inFlight, refreshMs) => source!.drawer.hasRoom(inFlight, refreshMs),
      drawQuick() {
        const { drawer, signal } = source!;
        // A frame of a volume that has been replaced ends with it.
        return drawer.drawQuick(...nextFrame()).catch((error) => (signal.aborted ? undefined : Promise.reject(error)));
      },
      drawExact: async (signal) => (source!.isPreview ? undefined : source!.drawer.drawExact(...nextFrame(), signal)),
      fail: context.fail,
    },
    context.signal,
  );

  watch(['view', 'given', 'size', 'scan'], () => {
    const next = currentGeometry(state);
    if (JSON.stringify(next) !== JSON.stringify(geometry)) geometry = next;
    loop.redraw({ isMotion: true });
  });
  let reportedAt = 0;
  watch(['frame'], ({ frame, reportedFrame }) => {
    const isShrunk = frame && reportedFrame && !source?.isPreview && frame.width < frame.geometry.width;
    if (isShrunk && performance.now() < reportedAt + REPORT_MS) return;
    reportedAt = performance.now();
    set({ reportedFrame: frame });
  });
  watch(['look', 'posed'], () => loop.redraw({ isMotion: true }));
  watch(['method', 'screen'], () => loop.redraw());
  watch(['isVisible'], () => (state.frame?.isFinal && loop.isAtRest() ? undefined : loop.redraw()));
  // Work that ends with nothing new to show still owes a final frame.
  watch(['preparing'], () => (state.preparing || state.frame?.isFinal ? undefined : loop.refine()));

  watch(['uploaded'], ({ uploaded, frame }) => {
    source = uploaded && { ...uploaded, drawer: createFrameDrawer(painter, uploaded.signal) };
    painter.forget();
    // A quick frame would be no better than the one on screen.
    if (!uploaded || (frame && frame.geometry === geometry)) loop.refine();
    else loop.redraw();
  });
  watch(['masks'], ({ masks }) => (masks ? loop.refine() : loop.redraw()));

  context.signal.addEventListener('abort', painter.dispose);
}
