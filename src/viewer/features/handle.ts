import { ARROWS, pointIn, type Point } from '../camera/gestures.js';

export interface HandleActions {
  /** Gives what follows the pointer, or undefined to leave the drag to the view. Points are the surface's CSS pixels. */
  press(from: Point, event: PointerEvent): ((to: Point) => void) | undefined;
  /** An arrow key: `by` is ±1 along one axis. */
  step?(by: Point, event: KeyboardEvent): void;
}

/** Makes a mark on the picture, or the surface itself, draggable. The view gets neither its drags nor its arrow keys. */
export function makeHandle(
  handle: SVGElement | HTMLElement,
  surface: HTMLElement,
  { press, step }: HandleActions,
): void {
  let drag: { id: number; move(to: Point): void } | undefined;
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    run: (event: HTMLElementEventMap[Type]) => unknown,
  ): void => (handle as HTMLElement).addEventListener(type, run, { capture: true, passive: false });
  on('pointerdown', (event) => {
    const move = event.button === 0 && event.isPrimary && press(pointIn(surface, event), event);
    if (!move) return;
    event.stopImmediatePropagation();
    handle.setPointerCapture(event.pointerId);
    drag = { id: event.pointerId, move };
  });
  on('pointermove', (event) => drag?.id === event.pointerId && event.buttons && drag.move(pointIn(surface, event)));
  on('pointerup', () => (drag = undefined));
  on('pointercancel', () => (drag = undefined));
  // The page would take an upright drag for a scroll.
  on('touchstart', (event) => drag && event.cancelable && event.preventDefault());
  on('keydown', (event) => {
    if (!step || !(event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    step(ARROWS[event.key], event);
  });
}
