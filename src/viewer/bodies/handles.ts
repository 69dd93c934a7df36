// Moving a body in the picture: by itself, by either end of its axis, and by a ring that turns it about the beam.
import { add, addScaled, cross, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { motionOf, translated, turnAndShift } from '../../geometry/motion.js';
import type { Pose } from '../../geometry/pose.js';
import { DEGREE } from '../../geometry/rotation.js';
import type { Point } from '../camera/gestures.js';
import { atIsocenterPlane, toTenths } from '../camera/measure.js';
import { makeHandle, type HandleActions } from '../features/handle.js';
import type { Pane } from '../features/hooks.js';
import { onCursorClick } from '../keyboard/cursor-click.js';
import { toPixel, toScreen } from '../overlay/overlay.js';
import type { Context } from '../state.js';
import { h, svg } from '../ui/dom.js';
import { axisOf, type BodyAxis } from './axis.js';
import { nameAt, type PlacedBody } from './bodies.js';
import { editSelected, removeBody, selectedOf } from './edit.js';
import { swung } from './moves.js';
import { originOf } from './origins.js';
import { bodyAt } from './pick.js';

/** In CSS pixels: how far a click may slip, how far the ends' handles stand off, and the ring's least radius. */
const [CLICK_SLOP, STAND_OFF, LEAST_RADIUS] = [4, 14, 56];

/** A key moves by a millimetre or a degree, and with Shift by a tenth. */
const stepOf = ({ shiftKey }: KeyboardEvent): number => (shiftKey ? 0.1 : 1);

/** The selected body's place and angles, for a screen reader. */
function announcePose({ state, set, t }: Context): void {
  const body = selectedOf(state)!;
  const [[x, y, z], [aboutX, aboutY, aboutZ]] = [axisOf(body).middle, motionOf(body.pose).rotation].map((all) =>
    all.map(toTenths),
  );
  const values = { name: nameAt(body, state.selectedBody!, t), x, y, z, aboutX, aboutY, aboutZ };
  const text = t('{name} is at x {x}, y {y}, z {z} mm, turned by {aboutX}°, {aboutY}° and {aboutZ}°.', values);
  set({ announcement: { text } });
}

export function addHandles({ context, surface }: Pane): void {
  const { state, set, watch, t } = context;
  const frameAxes = (): ReturnType<typeof detectorFrame> => detectorFrame(state.frame!.geometry);
  /** The pointer's place in the plane through a point that faces the beam. */
  const inPlaneOf = (point: Vec3, at: Point): Vec3 =>
    atIsocenterPlane(state.frame!.geometry, point, toPixel(state.frame!, state.size!, at));
  const inPicture = ([right, down]: Point, mm: number): Vec3 =>
    addScaled(scale(frameAxes().right, right * mm), frameAxes().down, down * mm);
  const clockwise = (radians: number): Vec3 => scale(cross(frameAxes().right, frameAxes().down), radians);

  /** Each drag starts from the pose at the press, so that no error adds up, and is one step of undo. */
  function actions(
    drag: (pose: Pose, axis: BodyAxis, from: Point, to: Point) => Pose,
    step: (pose: Pose, axis: BodyAxis, by: Point, amount: number) => Pose,
  ): Required<HandleActions> {
    return {
      press(from) {
        const body = selectedOf(state)!;
        let hasMoved = false;
        return (to) => {
          hasMoved ||= Math.hypot(to[0] - from[0], to[1] - from[1]) > CLICK_SLOP / 2;
          if (hasMoved && state.frame) editSelected(context, { pose: drag(body.pose, axisOf(body), from, to) }, from);
        };
      },
      step: (by, event) => nudge(event, (body) => step(body.pose, axisOf(body), by, stepOf(event))),
    };
  }

  /** A key that is held is one step of undo. */
  let keyPress = {};
  function nudge(event: KeyboardEvent, move: (body: PlacedBody) => Pose): void {
    if (!event.repeat) keyPress = {};
    editSelected(context, { pose: move(selectedOf(state)!) }, keyPress);
    announcePose(context);
  }

  const shift = actions(
    (pose, { middle }, from, to) => translated(pose, subtract(inPlaneOf(middle, to), inPlaneOf(middle, from))),
    (pose, _, by, mm) => translated(pose, inPicture(by, mm)),
  );
  const turn = actions(
    (pose, { middle }, from, to) => {
      const [x, y] = toScreen(state.frame!, state.size!, middle) ?? from;
      const angle = (at: Point): number => Math.atan2(at[1] - y, at[0] - x);
      return turnAndShift(pose, middle, clockwise(angle(to) - angle(from)));
    },
    (pose, { middle }, [right, down], degrees) =>
      turnAndShift(pose, middle, clockwise((right + down) * degrees * DEGREE)),
  );
  const swing = (end: 'head' | 'tip', fixed: 'head' | 'tip'): HandleActions =>
    actions(
      (pose, axis, from, to) => {
        const by = subtract(inPlaneOf(axis[end], to), inPlaneOf(axis[end], from));
        return swung(pose, axis[fixed], axis[end], add(axis[end], by));
      },
      (pose, axis, by, mm) => swung(pose, axis[fixed], axis[end], add(axis[end], inPicture(by, mm))),
    );

  function handle(name: string, label: string, action: HandleActions, radius: number): SVGElement {
    const circles = ['reach', 'halo', 'ink'].map((part) => svg('circle', { class: part, r: radius }));
    const attributes = { class: `handle ${name}`, tabindex: 0, role: 'application', 'aria-label': label };
    const element = svg('g', attributes, svg('title', {}, label), ...circles);
    makeHandle(element, surface, action);
    return element;
  }

  const line = svg('path', { class: 'ink axis' });
  const ring = handle('ring', t('Ring: drag or use the arrow keys to turn the body.'), turn, 0);
  const head = handle(
    'head',
    t('Head: drag or use the arrow keys to swing it about the tip.'),
    swing('head', 'tip'),
    5,
  );
  const tip = handle('tip', t('Tip: drag or use the arrow keys to swing it about the head.'), swing('tip', 'head'), 5);
  const label = t('Middle: drag or use the arrow keys to move the body. Page Up and Page Down move it along its axis.');
  const middle = handle('middle', label, shift, 2);
  // The ring lies under the others, but Tab comes to it last.
  const parts = [
    svg('svg', { class: 'overlay points' }, line, middle, head, tip),
    svg('svg', { class: 'overlay' }, ring),
  ];
  const layer = surface.appendChild(h('div', { class: 'overlay handles' }, ...parts));

  function selectByKey(index: number | undefined): void {
    set({ selectedBody: index });
    if (index === undefined) return set({ announcement: { text: t('No body is selected.') } });
    middle.focus({ preventScroll: true });
    announcePose(context);
  }
  onCursorClick(surface, (at) => state.controls.includes('bodies') && selectByKey(bodyAt(state, at)));
  surface.addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey }) => {
    const count = state.controls.includes('bodies') && state.bodies?.length;
    if (count && /^b$/i.test(key) && !ctrlKey && !metaKey && !altKey)
      selectByKey(((state.selectedBody ?? -1) + 1) % count);
  });

  layer.addEventListener('keydown', (event) => {
    const ahead = { PageUp: 1, PageDown: -1 }[event.key];
    const along = ({ head, tip }: BodyAxis): Vec3 => scale(normalize(subtract(tip, head)), ahead! * stepOf(event));
    if (ahead) nudge(event, (body) => translated(body.pose, along(axisOf(body))));
    else if (event.key === 'Delete' || event.key === 'Backspace') removeBody(context, state.selectedBody!);
    else if (event.key === 'Escape') set({ selectedBody: undefined });
    else return;
    event.preventDefault();
    // Escape would go on to clear the ruler.
    event.stopPropagation();
    if (!ahead) (surface.querySelector<HTMLElement>('.xray-layer:not([hidden])') ?? surface).focus();
  });

  /** Where a plain press began, and on which body. If it ends there too, it selects that. */
  let pressed: { event: PointerEvent; index?: number } | undefined;
  makeHandle(surface, surface, {
    press(from, event) {
      const isPlain = !event.shiftKey && !event.ctrlKey && !event.metaKey && state.tool !== 'ruler';
      if (!isPlain || !state.controls.includes('bodies') || !(event.target as Element).matches('.surface, .picture'))
        return undefined;
      const index = bodyAt(state, from);
      pressed = { event, index };
      // A bone or a filled vessel covers much of the picture, so until it is selected a drag on it moves the view.
      if (index === undefined || !('mesh' in state.bodies![index] || index === state.selectedBody)) return undefined;
      set({ selectedBody: index });
      return shift.press(from, event);
    },
  });
  surface.addEventListener('pointerup', ({ clientX, clientY }) => {
    if (!pressed) return;
    const { event, index } = pressed;
    pressed = undefined;
    if (Math.hypot(clientX - event.clientX, clientY - event.clientY) < CLICK_SLOP) set({ selectedBody: index });
    if (index !== undefined && index === state.selectedBody) middle.focus({ preventScroll: true });
  });

  watch(['frame', 'size', 'bodies', 'selectedBody', 'controls'], ({ frame, size, controls }) => {
    const body = controls.includes('bodies') && selectedOf(state);
    const axis = body && axisOf(body);
    const [from, at, to] =
      axis && frame && size ? [axis.head, axis.middle, axis.tip].map((point) => toScreen(frame, size, point)) : [];
    layer.toggleAttribute('hidden', !from || !at || !to);
    if (!from || !at || !to) return;
    layer.classList.toggle('ball', originOf(body as PlacedBody)?.kind === 'ball');
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const span = Math.hypot(dx, dy);
    // Clear of the body and of each other, also when it is seen end on.
    const [x, y] = span > 1 ? [dx / span, dy / span] : [0, -1];
    const off = STAND_OFF + Math.max(0, STAND_OFF - span / 2);
    const [behind, ahead] = [
      [from[0] - x * off, from[1] - y * off],
      [to[0] + x * off, to[1] + y * off],
    ];
    for (const [element, place] of [
      [head, behind],
      [tip, ahead],
      [middle, at],
      [ring, at],
    ] as const)
      element.setAttribute('transform', `translate(${place})`);
    line.setAttribute('d', `M${behind}L${from}M${to}L${ahead}`);
    const radius = Math.min(span / 2 + 3 * STAND_OFF, 0.42 * Math.min(size!.width, size!.height));
    for (const circle of ring.querySelectorAll('circle')) circle.setAttribute('r', `${Math.max(radius, LEAST_RADIUS)}`);
  });
}
