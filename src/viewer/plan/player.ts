// Scrubs and plays a beam through its control points.
import { clamp } from '../../core/math.js';
import { describeControlPoint, describeMotion } from '../../radiotherapy/caption.js';
import type { Beam } from '../../radiotherapy/plan.js';
import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';
import { goToBeam, shownBeam } from './beam-settings.js';

/** A beam plays at an even pace through its control points, which is not the pace of its delivery. */
const [MS_PER_POINT, SHORTEST_MS, LONGEST_MS] = [400, 2000, 12_000];
/** A slow frame holds the beam up, rather than making it jump. */
const LONGEST_STEP_MS = 250;

export function createPlayer(context: Context, beam: Beam, signal: AbortSignal): HTMLElement {
  const { state, watch, t } = context;
  const last = beam.controlPoints.length - 1;
  const duration = clamp(last * MS_PER_POINT, SHORTEST_MS, LONGEST_MS);
  const slider = h('input', { type: 'range', min: 0, max: last, step: 1, 'aria-label': t('Control point') });
  // The slider tells it. A screen reader would otherwise read each step of a beam that plays.
  const position = h('output', { 'aria-hidden': 'true' });
  const toggle = button(t('Play'), () => (request ? pause() : play()), { class: 'filled' });
  let request = 0;

  function pause(): void {
    cancelAnimationFrame(request);
    [request, toggle.textContent] = [0, t('Play')];
    slider.removeAttribute('aria-valuetext');
  }

  function play(): void {
    toggle.textContent = t('Pause');
    goToBeam(context, beam, state.beamSettings!.controlPoint % last, true);
    let [before, view] = [performance.now(), state.view];
    function advance(): void {
      const { frame, preparing, beamSettings, limitVolume } = state;
      // Whoever turns the view has taken over.
      if (state.given || (['machine', 'gantry', 'couch'] as const).some((key) => state.view[key] !== view[key]))
        return pause();
      request = requestAnimationFrame(advance);
      // Each step of a slab that turns needs a volume of its own, which must be seen before the next.
      if (
        !state.isVisible ||
        (limitVolume && beamSettings!.depth && (preparing || !frame?.isFinal || frame.view !== state.view))
      )
        return;
      const elapsed = Math.min(LONGEST_STEP_MS, performance.now() - before);
      const next = Math.min(last, beamSettings!.controlPoint + (last * elapsed) / duration);
      goToBeam(context, beam, next, true);
      [before, view] = [performance.now(), state.view];
      if (next === last) pause();
    }
    request = requestAnimationFrame(advance);
  }

  slider.addEventListener('input', () => {
    pause();
    goToBeam(context, beam, slider.valueAsNumber, true);
  });
  signal.addEventListener('abort', pause);
  watch(
    ['beamSettings'],
    () => {
      const controlPoint = shownBeam(state)?.controlPoint ?? 0;
      slider.valueAsNumber = Math.round(controlPoint);
      position.textContent = `${Number(controlPoint.toFixed(1))} / ${last}`;
      if (!request)
        slider.setAttribute(
          'aria-valuetext',
          `${position.textContent}. ${describeControlPoint(beam, controlPoint, t)}`,
        );
    },
    signal,
  );
  return h('div', { class: 'player', title: describeMotion(beam, t) }, toggle, slider, position);
}
