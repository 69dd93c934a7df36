import { ARROWS, pointIn, type Point } from '../camera/gestures.js';

export interface HandleActions {
  /** Called at a press, and gives what follows the pointer. Points are CSS pixels of the surface. */
  press(from: Point, event: PointerEvent): (to: Point) => void;
  /** An arrow key: `by` is ±1 along one axis. */
  step?(by: Point, event: KeyboardEvent): void;
}

/** Makes a mark on the picture draggable. The view itself gets neither its drags nor its arrow keys. */
export function makeHandle(handle: SVGElement, surface: HTMLElement, { press, step }: HandleActions): void {
  let drag: { id: number; move(to: Point): void } | undefined;
  handle.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    event.stopPropagation();
    handle.setPointerCapture(event.pointerId);
    drag = { id: event.pointerId, move: press(pointIn(surface, event), event) };
  });
  handle.addEventListener('pointermove', (event) => drag?.id === event.pointerId && drag.move(pointIn(surface, event)));
  handle.addEventListener('lostpointercapture', () => (drag = undefined));
  // Browsers ignore `touch-action` on the parts of an SVG.
  handle.addEventListener('touchstart', (event) => event.cancelable && event.preventDefault(), { passive: false });
  handle.addEventListener('keydown', (event) => {
    if (!step || !(event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    step(ARROWS[event.key], event);
  });
}
