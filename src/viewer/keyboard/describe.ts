// What the picture shows, in words for a screen reader.
import { dot, length, subtract } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { currentView } from '../camera/actions.js';
import { place } from '../camera/camera.js';
import type { Point } from '../camera/gestures.js';
import { formatNumber, toTenths } from '../camera/measure.js';
import { pointUnder } from '../camera/navigate.js';
import type { Context } from '../state.js';
import { shownAngles } from '../strings/angle-words.js';
import { msg } from '../strings/translate.js';

const TOOLS = {
  orbit: msg('The arrow keys orbit.'),
  pan: msg('The arrow keys pan.'),
  window: msg('The arrow keys set the window and level.'),
  ruler: msg('The ruler is chosen.'),
};

export function describeRuler({ state: { ruler }, t }: Context): string {
  return ruler ? t('Ruler: {length} mm.', { length: formatNumber(length(subtract(ruler[1], ruler[0]))) }) : '';
}

/** Its place, and the value and the structures as the overlay has them. */
export function describeCursor({ state, t }: Context, surface: Element, at: Point): string {
  const { geometry, isocenter } = state.frame!;
  const { right, down } = detectorFrame(geometry);
  const [x, y] = [right, down].map((axis) => toTenths(dot(subtract(pointUnder(state, at), isocenter), axis)));
  const shown = [...surface.querySelectorAll('.overlay .value, .along-ray > *')].map(({ textContent }) => textContent);
  const where = t('Cursor {right} mm right of the isocentre and {up} mm above.', { right: x, up: 0 - y });
  return [...shown.filter(Boolean), where].join(', ');
}

/** One sentence for each thing that a key can change, always in the same order. */
export function describeView({ state, t }: Context): string[] {
  const { scan, size, look, landmarks, tool } = state;
  if (!scan || !size) return [];
  const view = place(currentView(state), scan.bounds, size);
  const [x, y, z] = view.isocenter.map(toTenths);
  const [right, up] = [-view.pan[0], view.pan[1]].map(toTenths);
  const [width, level] = [look.windowScale, look.windowShift].map((share) => Math.round(100 * share));
  return [
    t(TOOLS[tool]),
    `${shownAngles(view, t)}.`,
    t('Field of view {width} mm.', { width: formatNumber(view.fieldOfView) }),
    t('Panned {right} mm right and {up} mm up.', { right, up }),
    t('Isocentre at x {x}, y {y}, z {z} mm.', { x, y, z }),
    t('Window {width}%, level {level}%.', { width, level }),
    t(['{count} landmark.', '{count} landmarks.'], { count: landmarks.length }),
  ];
}
