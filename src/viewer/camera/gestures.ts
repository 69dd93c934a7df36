// Mouse, touch, wheel and keys on the picture, as gestures. Lengths are CSS pixels from the element's top left corner.

export type Point = [number, number];
export type Tool = 'orbit' | 'pan' | 'window' | 'ruler';

export interface Gestures {
  /** The tool of a plain drag. */
  tool(): Tool;
  /** A drag starts with this tool. */
  start(tool: Tool, at: Point): void;
  drag(tool: Tool, by: Point, at: Point): void;
  /** Magnifies about a point, or else about the middle. */
  zoom(factor: number, at?: Point): void;
  /** An arrow key: `by` is ±1 along one axis. */
  step(tool: Tool, by: Point): void;
  reset(): void;
  escape(): void;
  hover(at: Point | undefined): void;
  /** The wheel scrolled the page instead of zooming. */
  scrolled(): void;
}

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** The point that plus and minus zoom about, while an element shows the keyboard's cursor. */
export const zoomCenters = new WeakMap<Element, Point>();
const KEY_ZOOM = 1.2;
/** CSS pixels that a touch may move before it counts as a drag. */
const TOUCH_SLOP = 6;
const PIXELS_PER_WHEEL_UNIT = [1, 20, 400];

/** Whether a wheel or a swipe over `element` would scroll something, if we let it. */
function pageScrolls(element: Element): boolean {
  if (window.parent !== window) return true;
  for (let node: Node | null = element; node; node = node instanceof ShadowRoot ? node.host : parentOf(node)) {
    if (!(node instanceof Element) || node.scrollHeight <= node.clientHeight + 1) continue;
    const { overflowY } = getComputedStyle(node);
    if (node === document.scrollingElement ? !/hidden|clip/.test(overflowY) : /auto|scroll/.test(overflowY))
      return true;
  }
  return false;
}

const parentOf = (node: Node): Node | null => (node as Element).assignedSlot ?? node.parentNode;

/** Where a pointer is in the element's own layout pixels, also under a CSS scale. */
export function pointIn(element: HTMLElement, { clientX, clientY }: MouseEvent): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [((clientX - left) * element.offsetWidth) / width, ((clientY - top) * element.offsetHeight) / height];
}

export function listenForGestures(surface: HTMLElement, gestures: Gestures, signal: AbortSignal): void {
  const pointers = new Map<number, Point>();
  let tool: Tool = 'orbit';
  /** A touch that may yet turn out to scroll the page moves nothing. */
  let mayScroll = false;
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    run: (event: HTMLElementEventMap[Type]) => void,
  ): void => surface.addEventListener(type, run, { signal, passive: false });

  on('pointerdown', (event) => {
    const at = pointIn(surface, event);
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, at);
    if (pointers.size > 1 || event.button === 1 || event.shiftKey) tool = 'pan';
    else tool = event.button === 2 || event.ctrlKey || event.metaKey ? 'window' : gestures.tool();
    mayScroll = event.pointerType === 'touch' && tool === 'orbit' && pageScrolls(surface);
    gestures.start(tool, at);
    gestures.hover(at);
  });

  on('pointermove', (event) => {
    const at = pointIn(surface, event);
    const before = pointers.get(event.pointerId);
    gestures.hover(before && tool !== 'ruler' ? undefined : at);
    if (!before) return;
    const by: Point = [at[0] - before[0], at[1] - before[1]];
    mayScroll &&= Math.abs(by[0]) <= Math.max(Math.abs(by[1]), TOUCH_SLOP);
    if (mayScroll || (!by[0] && !by[1])) return;
    pointers.set(event.pointerId, at);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return gestures.drag(tool, by, at);
    const middle: Point = [(at[0] + other[0]) / 2, (at[1] + other[1]) / 2];
    const span = ([x, y]: Point): number => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    gestures.drag('pan', [by[0] / 2, by[1] / 2], middle);
    gestures.zoom(span(at) / span(before), middle);
  });

  on('pointerup', (event) => pointers.delete(event.pointerId));
  on('pointercancel', (event) => pointers.delete(event.pointerId));
  on('pointerleave', (event) => event.pointerType !== 'touch' && gestures.hover(undefined));
  on('contextmenu', (event) => event.preventDefault());

  // The surface has `touch-action: pan-y`, which leaves vertical swipes to the page. Any other touch is the viewer's.
  on('touchstart', (event) => {
    if (!mayScroll && event.cancelable) event.preventDefault();
  });

  on('wheel', (event) => {
    // A pinch on a touchpad comes as a wheel with Ctrl.
    if (!event.ctrlKey && !event.metaKey && pageScrolls(surface)) return gestures.scrolled();
    event.preventDefault();
    const pixels = event.deltaY * PIXELS_PER_WHEEL_UNIT[event.deltaMode];
    const amount = Math.sign(pixels) * Math.min(Math.abs(pixels) * (event.ctrlKey ? 0.01 : 0.002), 0.25);
    gestures.zoom(Math.exp(-amount), pointIn(surface, event));
  });

  on('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    if (key in ARROWS) gestures.step(event.shiftKey ? 'pan' : gestures.tool(), ARROWS[key]);
    else if (key === '+' || key === '=') gestures.zoom(KEY_ZOOM, zoomCenters.get(surface));
    else if (key === '-') gestures.zoom(1 / KEY_ZOOM, zoomCenters.get(surface));
    else if (key === '0' || key === 'Home') gestures.reset();
    else return key === 'Escape' ? gestures.escape() : undefined;
    event.preventDefault();
  });
}
