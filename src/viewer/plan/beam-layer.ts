// The field, leaves, graticule, structures and caption over a view's picture.
import { invert } from '../../core/vec.js';
import type { Vec2 } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { intoBody } from '../../geometry/pose.js';
import { describeBeam, describeControlPoint } from '../../radiotherapy/caption.js';
import { beamStrokes, structureStroke, type Stroke } from '../../radiotherapy/draw/beam-lines.js';
import type { Plan } from '../../radiotherapy/plan.js';
import { pictureRect } from '../camera/camera.js';
import type { View } from '../camera/view.js';
import type { Pane } from '../features/hooks.js';
import { msg, type Translate } from '../strings/translate.js';
import { h, present, svg } from '../ui/dom.js';
import { looksAlong, shownBeam, type ShownBeam } from './beam-settings.js';

type Roi = Plan['structures'][number];

/** A frame in motion outlines the smallest structures, up to this many contour points in all. The rest wait. */
const MOVING_POINTS = 30_000;

const outlines = new WeakMap<Geometry, Map<Roi, Stroke>>();
const pointCount = ({ contours }: Roi): number => contours.reduce((sum, { points }) => sum + points.length / 3, 0);

const inRoom = new WeakMap<Geometry, Geometry>();
/** While an X-ray is being aligned the patient moves, and the structures with them. The beam stays in the room. */
const roomView = (geometry: Geometry): Geometry => inRoom.get(geometry) ?? geometry;

/** All lines over a picture, in its pixels. */
export function strokesOver(geometry: Geometry, shown: ShownBeam, isMoving = false): Stroke[] {
  const { plan, beam, structures } = shown;
  const known = outlines.get(geometry) ?? new Map<Roi, Stroke>();
  outlines.set(geometry, known);
  const rois = structures.map((index) => plan.structures[index]).sort((a, b) => pointCount(a) - pointCount(b));
  let allowance = isMoving ? MOVING_POINTS : Infinity;
  for (const roi of rois) {
    allowance -= pointCount(roi);
    if (allowance >= 0 && !known.has(roi)) known.set(roi, structureStroke(plan.structures, roi, geometry));
  }
  const ofBeam = looksAlong(roomView(geometry), shown) ? beamStrokes(beam, roomView(geometry), shown) : [];
  return [...ofBeam, ...rois.flatMap((roi) => known.get(roi) ?? [])];
}

function pathOf({ lines, color, opacity, width }: Stroke): SVGElement {
  const d = lines.map((line) => `M${line.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join('L')}`).join('');
  return svg('path', { d, stroke: color, 'stroke-opacity': opacity, 'stroke-width': width });
}

/** With no lower limit, with no upper one, and with both. */
const INTERVALS = {
  range: [msg('CT numbers up to {high}'), msg('CT numbers from {low}'), msg('CT numbers {low} to {high}')],
  depth: [msg('Depth up to {high} mm'), msg('Depth from {low} mm'), msg('Depth {low} to {high} mm')],
};

const formatInterval = (forms: string[], [low, high]: Vec2, t: Translate): string =>
  t(forms[low === -Infinity ? 0 : high === Infinity ? 1 : 2], { low, high });

function captionOf(geometry: Geometry, shown: ShownBeam, t: Translate): Node[] {
  const { beam, controlPoint, range, depth } = shown;
  const limits = [
    range && formatInterval(INTERVALS.range, range, t),
    depth && formatInterval(INTERVALS.depth, depth, t),
  ];
  return present([
    h('b', {}, describeBeam(beam, t)),
    looksAlong(roomView(geometry), shown)
      ? h('div', {}, describeControlPoint(beam, controlPoint, t))
      : h('div', { class: 'notices' }, t("This is not the beam's view, so its field is not drawn.")),
    (range ?? depth) && h('div', {}, limits.filter(Boolean).join('. ')),
  ]) as Node[];
}

export function addBeamLayer({ context, surface }: Pane, hasCaption: boolean): void {
  const { state, watch, t } = context;
  const layer = svg('svg', { class: 'overlay beam-lines', 'aria-hidden': 'true' });
  const caption = h('div', { class: 'beam-caption' });
  surface.querySelector(':scope > .overlay')!.before(layer, caption);

  // A frame comes later than its view. By then an arc has gone on, and its leaves must not.
  const shownWith = new WeakMap<View, ShownBeam | undefined>();
  watch(['view', 'beamSettings', 'scan'], () => shownWith.set(state.view, shownBeam(state)));

  watch(['given'], ({ given, compared, patientPose }) => {
    if (given && compared && patientPose) inRoom.set(given, intoBody(given, invert(patientPose)));
  });

  watch(['frame', 'size', 'beamSettings', 'controls'], ({ frame, size, controls }) => {
    const latest = shownBeam(state);
    caption.hidden = !frame || !latest || !hasCaption || !controls.includes('overlay');
    if (!frame || !size || !latest) return layer.replaceChildren();
    const { geometry } = frame;
    const shown = shownWith.get(frame.view) ?? latest;
    const { left: x, top: y, width, height } = pictureRect(geometry, size);
    const viewBox = `-0.5 -0.5 ${geometry.width} ${geometry.height}`;
    const paths = strokesOver(geometry, shown, !frame.isFinal).map(pathOf);
    layer.replaceChildren(svg('svg', { x, y, width, height, viewBox, preserveAspectRatio: 'none' }, ...paths));
    caption.replaceChildren(...captionOf(geometry, shown, t));
  });
}
