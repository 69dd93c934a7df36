// What is drawn over the picture. It follows the frame on screen, not the view that is still to be drawn.
import { length, subtract, type Vec3 } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { edgeLetters } from '../../geometry/edge-letters.js';
import { projectPoint } from '../../geometry/project-point.js';
import { pictureRect, type Size } from '../camera/camera.js';
import type { Point } from '../camera/gestures.js';
import { formatNumber, pixelWidthAt, roundLength } from '../camera/measure.js';
import { LANDMARK_COLOR, type Landmark } from '../landmarks/landmarks.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context, Frame, State } from '../state.js';
import { shownAngles } from '../strings/angle-words.js';
import { sideLetters } from '../strings/side-letters.js';
import type { Translate } from '../strings/translate.js';
import { svg, type Child } from '../ui/dom.js';

const MARGIN = 10;

/** From CSS pixels of the stage to the geometry's pixels, whose centres are whole numbers. */
export function toPixel({ geometry }: Frame, size: Size, [x, y]: Point): Point {
  const { left, top, width, height } = pictureRect(geometry, size);
  return [((x - left) * geometry.width) / width - 0.5, ((y - top) * geometry.height) / height - 0.5];
}

export function toScreen({ geometry }: Frame, size: Size, point: Vec3): Point | undefined {
  const { left, top, width, height } = pictureRect(geometry, size);
  const [column, row] = projectPoint(geometry, point);
  if (Number.isNaN(column)) return undefined;
  return [left + ((column + 0.5) * width) / geometry.width, top + ((row + 0.5) * height) / geometry.height];
}

const text = (content: string, x: number, y: number, anchor = 'start', name?: string): SVGElement =>
  svg('text', { x, y, 'text-anchor': anchor, class: name }, content);

/** A line that shows on black and on white. */
const stroke = (d: string): SVGElement[] => [svg('path', { d, class: 'halo' }), svg('path', { d, class: 'ink' })];

function letters(frame: Frame, { width, height }: Size, isKnown: boolean, t: Translate): SVGElement[] {
  const { left, right, top, bottom } = edgeLetters(frame.geometry);
  const mark = (edge: string, content: string, x: number, y: number, anchor: string): SVGElement =>
    text(sideLetters(content, t) + (isKnown ? '' : '?'), x, y, anchor, `letter ${edge}`);
  return [
    mark('left', left, MARGIN, height / 2 + 6, 'start'),
    mark('right', right, width - MARGIN, height / 2 + 6, 'end'),
    mark('top', top, width / 2, MARGIN + 12, 'middle'),
    mark('bottom', bottom, width / 2, height - MARGIN, 'middle'),
  ];
}

function scaleBar({ geometry, isocenter }: Frame, size: Size, t: Translate): Child {
  const perCssPixel = (pixelWidthAt(geometry, isocenter) * geometry.width) / pictureRect(geometry, size).width;
  if (!(perCssPixel > 0 && perCssPixel < Infinity)) return undefined;
  const millimetres = Number(roundLength(perCssPixel * Math.min(160, size.width / 3.5)).toPrecision(1));
  const y = size.height - MARGIN;
  const label =
    geometry.source && size.width > 420
      ? t('{length} mm at isocentre', { length: millimetres })
      : t('{length} mm', { length: millimetres });
  return svg(
    'g',
    { class: 'scale' },
    ...stroke(`M${MARGIN} ${y - 4}v4h${(millimetres / perCssPixel).toFixed(3)}v-4`),
    text(label, MARGIN, y - 10),
  );
}

function caption({ geometry, view }: Frame, size: Size, { given, controls, scan }: State, t: Translate): SVGElement[] {
  const isWide = size.width > 520;
  const [isocenter, detector] = [view.sourceToIsocenter, view.sourceToDetector].map((mm) => Number(mm.toPrecision(4)));
  const distances =
    view.machine === 'c-arm' && !geometry.beyondDetector
      ? t('Source to isocentre {isocenter} mm, detector {detector} mm', { isocenter, detector })
      : t('Source to isocentre {isocenter} mm', { isocenter });
  const { fromSource } = detectorFrame(geometry);
  const left = [
    !controls.includes('angles') && isWide && shownAngles(view, t),
    size.width > 720 && (view.parallel ? t('Parallel beam') : distances),
    view.machine === 'linac' && t('Patient {position}', { position: scan!.bounds.position }),
  ];
  const right = [
    given && t('Geometry as given'),
    fromSource === (view.machine === 'c-arm') && (fromSource ? t('Seen from the source') : t('Mirrored')),
  ];
  const column = (lines: (string | false | undefined)[], x: number, anchor: string): SVGElement[] =>
    (lines.filter(Boolean) as string[]).map((line, i) => text(line, x, MARGIN + 10 + 16 * i, anchor, 'caption'));
  return [...column(left, MARGIN, 'start'), ...column(right, size.width - MARGIN, 'end')];
}

function landmark({ position, label, color = LANDMARK_COLOR }: Landmark, frame: Frame, size: Size): Child {
  const at = toScreen(frame, size, position);
  if (!at) return undefined;
  const ring = stroke('M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0');
  return svg('g', { class: 'landmark', color, transform: `translate(${at})` }, ...ring, label && text(label, 9, -6));
}

function ruler([start, end]: [Vec3, Vec3], frame: Frame, size: Size, t: Translate): Child {
  const [from, to] = [toScreen(frame, size, start), toScreen(frame, size, end)];
  if (!from || !to) return undefined;
  const cross = (at: Point): string => `M${at}m-4 0h8m-4-4v8`;
  const label = t('{length} mm', { length: formatNumber(length(subtract(end, start))) });
  // Above the middle, on the side where the line falls away.
  const side = (to[0] - from[0]) * (to[1] - from[1]) < 0 ? -1 : 1;
  const middle = text(label, (from[0] + to[0]) / 2 + 6 * side, (from[1] + to[1]) / 2 - 7, side < 0 ? 'end' : 'start');
  return svg('g', { class: 'ruler' }, ...stroke(`M${from}L${to}${cross(from)}${cross(to)}`), middle);
}

function valueAt(frame: Frame, size: Size, pointer: Point, isWater: boolean, t: Translate): string {
  const { projection } = frame;
  const [column, row] = toPixel(frame, size, pointer).map(Math.round);
  if (!projection || column < 0 || row < 0 || column >= projection.width || row >= projection.height) return '';
  const value = formatNumber(projection.data[row * projection.width + column]);
  return isWater ? t('{value} mm of water', { value }) : t('{value} value × mm', { value });
}

export function createOverlay({ watch, t }: Context): SVGElement {
  const marks = svg('g');
  const value = text('', 0, 0, 'end', 'value');

  watch(['frame', 'size', 'landmarks', 'ruler', 'controls'], (state) => {
    const { frame, size, scan } = state;
    if (!frame || !size || !scan) return marks.replaceChildren();
    const isKnown = !scan.volume.warnings.some(({ code }) => code === 'unknown-orientation');
    const isocenter = frame.view.isocenter ? toScreen(frame, size, frame.isocenter) : undefined;
    const annotations = (): Child[] => [
      ...letters(frame, size, isKnown, t),
      ...caption(frame, size, state, t),
      scaleBar(frame, size, t),
      isocenter && svg('g', { class: 'isocenter' }, ...stroke(`M${isocenter}m-9 0h6m6 0h6m-9-9v6m0 6v6`)),
    ];
    const next = svg(
      'g',
      {},
      ...(state.controls.includes('overlay') ? annotations() : []),
      ...state.landmarks.map((mark) => landmark(mark, frame, size)),
      state.ruler && ruler(state.ruler, frame, size, t),
    );
    // Most frames of an orbit change no mark, and then the browser need not paint them again.
    if (!next.isEqualNode(marks)) marks.replaceChildren(...next.childNodes);
  });

  watch(['frame', 'size', 'pointer', 'controls'], (state) => {
    const { frame, size, pointer, controls } = state;
    const isShown = frame && size && pointer && controls.includes('overlay');
    value.textContent = isShown ? valueAt(frame, size, pointer, volumeOf(state)?.unit === 'hu', t) : '';
    if (isShown) value.setAttribute('transform', `translate(${size.width - MARGIN} ${size.height - MARGIN})`);
  });

  return svg('svg', { class: 'overlay', 'aria-hidden': 'true' }, marks, value);
}
