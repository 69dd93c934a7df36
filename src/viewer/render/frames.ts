// When to draw, and how finely. A change gets a quick frame, which is never given up, so that a drag always shows
// something. Once changes stop, finer frames follow, and the next change aborts them.
import type { Geometry } from '../../geometry/geometry.js';
import { currentGeometry, currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import { labelsIn } from '../scan/prepare.js';
import type { Context } from '../state.js';
import { createGovernor } from './governor.js';
import { createLevels, type Levels } from './levels.js';
import { createMasks, type Mask } from './masks.js';
import { createPainter, type Shot } from './painter.js';

/** A pause this long ends a motion. */
const REST_MS = 140;
/** From a frame that is shrunk more than this, the full one is far enough off to be worth a step between. */
const FAR_SHRINK = 4;
const MIDDLE_SHRINK = 2;

export function drawFrames(context: Context): void {
  const { state, set, watch, follow } = context;
  let governor = createGovernor();
  const painter = createPainter();
  let source: { levels: Levels; isPreview: boolean; signal: AbortSignal } | undefined;
  let masks: Mask[] | undefined;
  let geometry: Geometry | undefined;
  let isStale = false;
  let isRunning = false;
  let changedAt = 0;
  let refining: AbortController | undefined;

  async function show(shrink: number, signal: AbortSignal): Promise<void> {
    const { levels, isPreview, signal: sourceSignal } = source!;
    const view = currentView(state);
    const shot = { ...currentShot(), isocenter: isocenterOf(view, state.scan!.bounds) };
    const isNew = painter.kept(shot) !== shrink;
    const started = performance.now();
    const { integrals, picture } = await painter.paint(shot, shrink, state.look, masks ?? [], signal);
    if (isNew && signal === sourceSignal) governor.record(picture.width * picture.height, performance.now() - started);
    signal.throwIfAborted();
    const isFinal = shrink === 1 && !isPreview && !isStale && !!masks && !state.preparing;
    const isEmpty = isFinal && integrals.data.every((value) => value === 0);
    const { caster, halvings } = levels.sharpest();
    set({
      frame: { geometry: shot.geometry, view, isocenter: shot.isocenter, integrals, picture, isFinal, isEmpty },
      info: caster.info,
      halvings,
    });
  }

  const currentShot = (): Omit<Shot, 'isocenter'> => ({
    levels: source!.levels,
    geometry: geometry!,
    method: state.method,
  });

  async function refine(shrink: number): Promise<void> {
    const { signal } = (refining = new AbortController());
    await new Promise((resume) => {
      const timer = setTimeout(resume, changedAt + REST_MS - performance.now());
      signal.addEventListener('abort', () => resume(clearTimeout(timer)));
    });
    for (const next of shrink > FAR_SHRINK ? [MIDDLE_SHRINK, 1] : [1]) {
      if (!signal.aborted) await show(next, signal);
    }
  }

  async function run(): Promise<void> {
    isRunning = true;
    // Changes that are made together are drawn together.
    await undefined;
    while (isStale && source && !source.signal.aborted && geometry && state.isVisible) {
      isStale = false;
      const { signal, isPreview } = source;
      try {
        const shrink = painter.kept(currentShot()) ?? governor.shrink(geometry.width * geometry.height);
        await show(shrink, signal);
        if (shrink > 1 && !isStale && !isPreview) await refine(shrink);
      } catch (error) {
        // Whatever aborts or disposes something also asks for a new frame.
        if (!isStale) context.fail(error);
      }
    }
    isRunning = false;
  }

  function redraw(): void {
    isStale = true;
    refining?.abort();
    if (!isRunning) void run();
  }

  watch(['view', 'given', 'size', 'scan'], () => {
    const next = currentGeometry(state);
    if (JSON.stringify(next) !== JSON.stringify(geometry)) [geometry, changedAt] = [next, performance.now()];
    redraw();
  });
  watch(['look', 'method'], redraw);
  watch(['isVisible'], () => (state.frame?.isFinal && !isStale && !isRunning ? undefined : redraw()));
  // Work that ends with nothing new to show still owes a final frame.
  watch(['preparing'], () => (state.preparing || state.frame?.isFinal ? undefined : redraw()));

  follow(['shown'], async (signal) => {
    const { shown } = state;
    if (!shown) return;
    signal.addEventListener('abort', () => {
      source = undefined;
      painter.forget();
      redraw();
    });
    await context.until(['isVisible'], () => !!state.isVisible, signal);
    const levels = await createLevels(shown.volume, signal);
    signal.throwIfAborted();
    const before = state.frame;
    governor = createGovernor();
    source = { levels, isPreview: shown.isPreview, signal };
    redraw();
    if (shown.isPreview) return;
    await context.until(['frame'], () => state.frame !== before, signal);
    await levels.grow();
  });

  follow(['labels', 'labelModes'], async (signal) => {
    const ids = labelsIn(state, 'tint');
    signal.addEventListener('abort', () => {
      masks = undefined;
      redraw();
    });
    let made: Mask[] = [];
    try {
      if (state.labels) made = await createMasks(state.labels, ids, signal);
    } finally {
      if (!signal.aborted) masks = made;
      redraw();
    }
    for (const { levels } of made) await levels.grow();
  });

  context.signal.addEventListener('abort', painter.dispose);
}
