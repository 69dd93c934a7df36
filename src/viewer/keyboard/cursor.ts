// A cursor that the arrow keys move over a view's picture. It reads values, measures and clicks, as the pointer does.
import { clamp } from '../../core/math.js';
import type { Vec3 } from '../../core/vec.js';
import { ARROWS, zoomCenters, type Point, type Tool } from '../camera/gestures.js';
import { pointUnder } from '../camera/navigate.js';
import type { Pane } from '../features/hooks.js';
import { svg } from '../ui/dom.js';
import { clickAt } from './cursor-click.js';
import { describeCursor, describeRuler } from './describe.js';
import { PICTURE } from './first-key.js';

/** CSS pixels to a press of an arrow key, and to one with Shift. */
const [STEP, FINE_STEP] = [10, 1];
const TOOL_KEYS: Record<string, Tool | undefined> = { o: 'orbit', p: 'pan', w: 'window', r: 'ruler' };

export interface Cursor {
  isShown(): boolean;
  /** Whether the ruler's end follows it. */
  isMeasuring(): boolean;
}

export function addCursor({ context, surface }: Pane): Cursor {
  const { state, set, watch, t } = context;
  const d = 'M-14 0h10m8 0h10M0-14v10m0 8v10';
  const mark = svg('g', {}, svg('path', { d, class: 'halo' }), svg('path', { d, class: 'ink' }));
  surface.append(svg('svg', { class: 'overlay key-cursor', 'aria-hidden': 'true' }, mark));
  mark.toggleAttribute('hidden', true);
  /** The element that has the focus, while the cursor shows. */
  let picture: Element | undefined;
  /** It comes back where it was left. */
  let at: Point | undefined;
  /** The ruler's first end, while the other is not yet set. */
  let anchor: Vec3 | undefined;
  const isMeasuring = (): boolean => !!anchor && state.ruler?.[0] === anchor && state.tool === 'ruler';

  function moveBy([right, down]: Point): void {
    const { width, height } = state.size!;
    const [x, y] = at ?? [width / 2, height / 2];
    at = [clamp(x + right, 0.5, width - 0.5), clamp(y + down, 0.5, height - 0.5)];
    mark.setAttribute('transform', `translate(${at})`);
    zoomCenters.set(picture!, at);
    set({ pointer: at, ...(isMeasuring() && { ruler: [anchor!, pointUnder(state, at)] }) });
    set({ announcement: { text: isMeasuring() ? describeRuler(context) : describeCursor(context, surface, at) } });
  }

  function show(target: Element): void {
    picture = target;
    mark.removeAttribute('hidden');
    moveBy([0, 0]);
  }

  function hide(): void {
    if (!picture) return;
    zoomCenters.delete(picture);
    picture = anchor = undefined;
    mark.toggleAttribute('hidden', true);
    set({ pointer: undefined });
  }

  function click(): void {
    if (state.tool !== 'ruler') return void clickAt(picture!, at!);
    anchor = isMeasuring() ? undefined : pointUnder(state, at!);
    if (anchor) set({ ruler: [anchor, anchor] });
    const text = anchor ? t('The ruler starts here. Move to its end, and press Enter.') : describeRuler(context);
    set({ announcement: { text } });
  }

  /** Whether the key was the cursor's. */
  function press({ key, shiftKey, repeat }: KeyboardEvent, target: Element): boolean {
    const tool = state.controls.includes('tools') ? TOOL_KEYS[key.toLowerCase()] : undefined;
    if (tool) {
      set({ tool });
      if (tool === 'ruler') show(target);
      else hide();
    } else if (key === 'Enter' || (key === ' ' && picture)) {
      if (!picture) show(target);
      else if (!repeat) click();
    } else if (picture && key in ARROWS) moveBy(ARROWS[key].map((by) => by * (shiftKey ? FINE_STEP : STEP)) as Point);
    else if (key === 'Escape' && isMeasuring()) set({ ruler: undefined });
    else if (key === 'Escape' && picture) hide();
    else return false;
    return true;
  }

  function onKey(event: KeyboardEvent): void {
    const target = event.target as Element;
    if (event.ctrlKey || event.metaKey || event.altKey || !target.matches(PICTURE) || !state.frame) return;
    if (!press(event, target)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  // Ahead of the view, which would take the arrows for an orbit.
  surface.addEventListener('keydown', onKey, { capture: true });
  surface.addEventListener('pointerdown', hide, { capture: true });
  // When the whole window loses the focus, the picture stays the active element, and a measurement can go on later.
  surface.addEventListener('focusout', () => context.host.shadowRoot!.activeElement === picture || hide());
  // After a zoom, something else lies under it. The overlay has to be drawn first, since it is read aloud.
  watch(['frame', 'size'], ({ frame }) => {
    if (!frame) hide();
    else if (frame.isFinal) queueMicrotask(() => picture && state.frame && moveBy([0, 0]));
  });
  return { isShown: () => !!picture, isMeasuring };
}
