// Joins the viewer's state to the frame loop: what to draw, and what has been drawn.
import type { Geometry } from '../../geometry/geometry.js';
import { leaseGpu } from '../../gl/shared.js';
import { leaseCastWorkers } from '../../projector/cpu/pool.js';
import { currentGeometry, currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import { labelsIn } from '../scan/prepare.js';
import type { Context } from '../state.js';
import { createFrameDrawer, type FrameDrawer } from './frame-drawer.js';
import { createFrameLoop } from './frame-loop.js';
import { createPyramid, type Pyramid } from './pyramid.js';
import type { Mask } from './masks.js';
import { createPainter, type Painted, type Shot } from './painter.js';

/** While frames must shrink, what stands beside the picture is repainted only this often. */
const REPORT_MS = 120;

export function drawFrames(context: Context): void {
  const { state, set, watch, follow } = context;
  const painter = createPainter();
  let source: { pyramid: Pyramid; drawer: FrameDrawer; isPreview: boolean } | undefined;
  /** Undefined while they are being made. */
  let masks: Mask[] | undefined;
  let geometry: Geometry | undefined;

  /** The arguments of a frame of the present state. */
  function nextFrame(): [Shot, CanvasRenderingContext2D, (painted: Painted) => void] {
    const { pyramid } = source!;
    const view = currentView(state);
    const isocenter = isocenterOf(view, state.scan!.bounds);
    const shot = {
      pyramid,
      geometry: geometry!,
      isocenter,
      method: state.method,
      masks: masks ?? [],
      look: state.look,
    };
    function show(painted: Painted): void {
      if (source?.pyramid !== pyramid) return;
      const isFinal = !!painted.picture && !!masks && !state.preparing;
      const isEmpty = isFinal && !painted.projection!.data.some(Boolean);
      const { caster, halvings } = pyramid.sharpest();
      const device = (painted.picture || !state.frame) && { info: caster.info, halvings };
      set({ frame: { ...painted, geometry: shot.geometry, view, isocenter, isFinal, isEmpty }, ...device });
    }
    return [shot, state.screen!, show];
  }

  const loop = createFrameLoop(
    {
      canDraw: () => !!(source && geometry && state.screen && state.isVisible),
      hasRoom: (inFlight, refreshMs) => source!.drawer.hasRoom(inFlight, refreshMs),
      drawQuick: () => source!.drawer.drawQuick(...nextFrame()),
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
  watch(['look'], () => loop.redraw({ isMotion: true }));
  watch(['method', 'screen'], () => loop.redraw());
  watch(['isVisible'], () => (state.frame?.isFinal && loop.isAtRest() ? undefined : loop.redraw()));
  // Work that ends with nothing new to show still owes a final frame.
  watch(['preparing'], () => (state.preparing || state.frame?.isFinal ? undefined : loop.refine()));

  // With its last user go a device's shaders and the workers' compiled code, so these outlast a change of volume.
  let leases: { release(): void }[] = [];
  const release = (): void => leases.splice(0).forEach((lease) => lease.release());
  context.signal.addEventListener('abort', release);

  follow(['shown', 'backend'], async (signal) => {
    const { shown, backend } = state;
    if (!shown) return release();
    if (leases.length === 0) leases = [leaseGpu(), leaseCastWorkers()];
    signal.addEventListener('abort', () => {
      source = undefined;
      painter.forget();
      loop.refine();
    });
    await context.until(['isVisible'], () => !!state.isVisible, signal);
    const originalVoxels = shown.isPreview ? state.scan!.volume.data.length : undefined;
    const pyramid = await createPyramid(shown.volume, { clearing: shown.clearing, backend, originalVoxels, signal });
    signal.throwIfAborted();
    // Workers that were started only for a race would idle for good.
    if (pyramid.original.gpu) leases[1].release();
    const before = state.frame;
    source = { pyramid, drawer: createFrameDrawer(painter, signal), isPreview: shown.isPreview };
    // A quick frame would be no better than the one on screen.
    if (before && before.geometry === geometry) loop.refine();
    else loop.redraw();
    if (shown.isPreview) return;
    await context.until(['frame'], () => state.frame !== before, signal);
    await pyramid.grow();
  });

  follow(['labels', 'labelModes', 'backend'], async (signal) => {
    const ids = labelsIn(state, 'tint');
    signal.addEventListener('abort', () => {
      masks = undefined;
      loop.redraw();
    });
    let made: Mask[] = [];
    try {
      const { labels, backend } = state;
      if (labels && ids.length) made = await (await import('./masks.js')).createMasks(labels, ids, { backend, signal });
    } finally {
      if (!signal.aborted) masks = made;
      loop.refine();
    }
    for (const { pyramid } of made) await pyramid.grow();
  });

  context.signal.addEventListener('abort', painter.dispose);
}
