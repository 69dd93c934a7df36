// One X-ray in one view. It points the view's rays as the X-ray's were, lies over its picture, and takes its gestures.
import { clamp } from '../../core/math.js';
import type { Geometry } from '../../geometry/geometry.js';
import { intoBody } from '../../geometry/pose.js';
import type { XrayView } from '../../register/types.js';
import { listenForGestures, type Gestures, type Point } from '../camera/gestures.js';
import { gesturesOf } from '../camera/navigate.js';
import { isSameJson } from '../check.js';
import type { Pane } from '../features/hooks.js';
import { onCursorClick } from '../keyboard/cursor-click.js';
import type { Context } from '../state.js';
import { button, h, svg } from '../ui/dom.js';
import { displayOf, moveTo, patientPoseOf, viewAt } from './comparison.js';
import { createEdges, drawXray, greyCanvas } from './composite.js';
import { poseAfter } from './hand.js';
import { pairMarks, pickPoint } from './pairs.js';
import { xrayRaysOf, toXray, viewportOf, WHOLE, type Viewport, type Zoom } from './viewport.js';
import type { Xray } from './xrays.js';

const [LEAST_ZOOM, MOST_ZOOM] = [0.25, 40];
/** CSS pixels by which an arrow key moves the patient, and the picture. */
const [KEY_SHIFT, KEY_PAN] = [2, 20];
const GESTURE_EVENTS = ['pointerdown', 'pointermove', 'wheel', 'touchstart'];

interface XrayShot {
  xray: Xray;
  view: XrayView;
  viewport: Viewport;
}

/** Runs `work` only when an input is not what it was the last time. */
function whenChanged(): (inputs: unknown[], work: () => void) => void {
  let last: unknown[] = [];
  return (inputs, work) => {
    if (inputs.every((input, k) => input === last[k])) return;
    last = inputs;
    work();
  };
}

export function addXrayLayer(parent: Context, { context, surface }: Pane, index: number): void {
  const { state, watch, signal, t } = context;
  const picture = surface.querySelector<HTMLCanvasElement>('.picture')!;
  const [canvas, edges] = [h('canvas', { class: 'xray' }), createEdges(picture)];
  const marks = [0, 1].map(() => svg('svg', { class: 'overlay pairs', 'aria-hidden': 'true' }));
  const label = t(
    'X-ray. The arrow keys move the patient, or with Shift the picture. Plus and minus zoom, and 0 fits. Enter shows a cursor.',
  );
  const layer = h('div', { class: 'xray-layer', tabindex: 0, role: 'application', 'aria-label': label });
  const twin = svg(
    'g',
    {},
    ...['halo', 'ink'].map((name) => svg('path', { class: name, d: 'M-9 0h6m6 0h6M0-9v6m0 6v6' })),
  );
  const beside = h(
    'div',
    { class: 'surface xray-beside' },
    marks[1],
    svg('svg', { class: 'overlay twin', 'aria-hidden': 'true' }, twin),
  );
  const back = button(t('Back to the X-ray'), place, { class: 'xray-back filled' });
  layer.append(edges.canvas, marks[0]);
  picture.after(layer, back);
  surface.before(beside);
  signal.addEventListener('abort', () => beside.remove());

  /** What each of our geometries shows. A frame of any other must not have the X-ray over it. */
  const shots = new WeakMap<Geometry, XrayShot>();
  const shotOnScreen = (): XrayShot | undefined =>
    state.frame && xrayOf() ? shots.get(state.frame.geometry) : undefined;
  const xrayOf = (): Xray | undefined => state.compared?.xrays[index];
  const viewOf = (): XrayView => viewAt(xrayOf()!, state.xrayFrame);
  const viewport = (): Viewport => viewportOf(viewOf().geometry, state.size!, zoom);
  let zoom: Zoom = WHOLE;
  let [lastGiven, lastXray]: [Geometry | undefined, Xray | undefined] = [undefined, undefined];

  function place(): void {
    const xray = xrayOf();
    if (xray !== lastXray) [zoom, lastXray] = [WHOLE, xray];
    if (!xray || !state.size) return show();
    const shot = { xray, view: viewOf(), viewport: viewport() };
    const given = intoBody(xrayRaysOf(shot.view.geometry, shot.viewport, zoom), patientPoseOf(state));
    // The view keeps its geometry if the next is equal, and then draws no new frame.
    const same = [state.given, state.frame?.geometry].find((old) => isSameJson(old, given));
    lastGiven = same ?? given;
    shots.set(lastGiven, shot);
    parent.set(index ? { secondView: { ...state.secondView, given: lastGiven } } : { given: lastGiven });
    if (same) show();
  }

  const [forGreys, forCanvas] = [whenChanged(), whenChanged()];
  let grey: HTMLCanvasElement;
  function show(): void {
    const shot = shotOnScreen();
    const { mode, opacity, inverted, tool } = displayOf(state);
    layer.hidden = canvas.hidden = !shot;
    beside.hidden = !xrayOf() || mode !== 'side';
    back.hidden = !xrayOf() || !state.frame || state.given === lastGiven;
    surface.tabIndex = shot ? -1 : 0;
    if (!shot) return;
    // There the arrow keys would turn the view away from the X-ray.
    if (surface.matches(':focus')) layer.focus({ preventScroll: true });
    const { xray, view, viewport } = shot;
    const isInverted = inverted.includes(xray);
    forGreys([xray, view.frame, isInverted], () => (grey = greyCanvas(view, isInverted)));
    forCanvas([grey, JSON.stringify(viewport), mode], () => {
      (mode === 'side' ? beside : layer).prepend(canvas);
      drawXray(canvas, grey, view, viewport, mode === 'chequer');
    });
    Object.assign(layer.dataset, { mode, tool });
    canvas.style.opacity = mode === 'blend' ? String(opacity) : '';
    edges.canvas.style.cssText = picture.style.cssText;
    edges.canvas.hidden = mode !== 'edges';
    if (mode === 'edges') edges.draw(state.frame!);
    for (const each of marks) each.replaceChildren(...pairMarks(state, index, viewport));
  }

  function setZoom(factor: number, [x, y]: Point): void {
    const { width, height } = viewOf().geometry;
    zoom = { factor, offset: [clamp(x, -width, width), clamp(y, -height, height)] };
    place();
  }
  function pan([right, down]: Point): void {
    const { step } = viewport();
    setZoom(zoom.factor, [zoom.offset[0] - right * step[0], zoom.offset[1] - down * step[1]]);
  }
  let gesture: unknown;
  function move(by: Point, at?: Point): void {
    state.aligning?.cancel?.();
    moveTo(parent, poseAfter(state, viewOf().geometry, viewport(), by, at), gesture);
  }

  const plain = gesturesOf(context);
  const isPicking = (): boolean => state.tool === 'orbit' && displayOf(state).tool === 'points';
  let hasDragged = false;
  const gestures: Gestures = {
    ...plain,
    start(tool, at) {
      [gesture, hasDragged] = [{}, false];
      plain.start(tool, at);
    },
    drag(tool, by, at) {
      if (tool === 'orbit') return isPicking() ? undefined : move(by, at);
      hasDragged = true;
      if (tool === 'pan') pan(by);
      else plain.drag(tool, by, at);
    },
    step(tool, [right, down]) {
      gesture = `${displayOf(state).tool} keys`;
      if (tool === 'pan') pan([right * KEY_PAN, down * KEY_PAN]);
      else if (tool === 'window') plain.step(tool, [right, down]);
      else move([right * KEY_SHIFT, down * KEY_SHIFT]);
    },
    zoom(by, at) {
      const before = viewport();
      const factor = clamp(zoom.factor * by, LEAST_ZOOM, MOST_ZOOM);
      const held = at ? toXray(before, at) : before.middle;
      const share = 1 - zoom.factor / factor;
      setZoom(factor, zoom.offset.map((offset, k) => offset + share * (held[k] - before.middle[k])) as Point);
    },
    reset: () => setZoom(WHOLE.factor, WHOLE.offset),
    escape: () => (state.aligning ? state.aligning.cancel?.() : plain.escape()),
  };
  for (const element of [layer, beside]) {
    listenForGestures(element, gestures, signal);
    element.addEventListener('click', ({ offsetX, offsetY, shiftKey }) => {
      if (isPicking() && !hasDragged && !shiftKey) pickPoint(parent, index, viewport(), [offsetX, offsetY]);
    });
  }
  onCursorClick(layer, (at) => isPicking() && pickPoint(parent, index, viewport(), at));
  // The surface would take these for moves of the camera.
  for (const element of [layer, back]) {
    for (const type of GESTURE_EVENTS) element.addEventListener(type, (event) => event.stopPropagation());
    element.addEventListener(
      'keydown',
      (event) => (event as KeyboardEvent).defaultPrevented && event.stopPropagation(),
    );
  }
  // A touch whose default is prevented gives no click.
  layer.addEventListener('touchstart', (event) => isPicking() && event.stopImmediatePropagation(), { capture: true });

  watch(['compared', 'patientPose', 'xrayFrame'], place);
  watch(['size'], () => (!lastGiven || state.given === lastGiven) && place());
  watch(['frame', 'xrayDisplay', 'pickedPairs'], show);
  // Side by side, the X-ray shows where the pointer or the keyboard's cursor is in the DRR.
  watch(['pointer'], ({ pointer }) => {
    twin.toggleAttribute('hidden', !pointer);
    if (pointer) twin.setAttribute('transform', `translate(${pointer})`);
  });
}
