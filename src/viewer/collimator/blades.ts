// The collimator, drawn over each view's picture, with an edge to drag for each blade and for the round field.
import { clamp } from '../../core/math.js';
import { pictureRect } from '../camera/camera.js';
import type { Point } from '../camera/gestures.js';
import { makeHandle } from '../features/handle.js';
import { forEachPane, type Pane } from '../features/hooks.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { svg } from '../ui/dom.js';
import css from './blades.css?inline';
import { BLADES, type Blade } from './collimation.js';
import { fieldScale } from './field.js';

/** In CSS pixels: the narrowest opening, a key's step, and how far inside the picture an edge can still be grasped. */
const [LEAST_OPENING, KEY_PIXELS, REACH] = [16, 8, 3];

const SIDES: Record<Blade, { axis: 0 | 1; outward: number; opposite: Blade }> = {
  left: { axis: 0, outward: -1, opposite: 'right' },
  right: { axis: 0, outward: 1, opposite: 'left' },
  top: { axis: 1, outward: -1, opposite: 'bottom' },
  bottom: { axis: 1, outward: 1, opposite: 'top' },
};

const NAMES = {
  left: msg('Left blade of the collimator'),
  right: msg('Right blade of the collimator'),
  top: msg('Top blade of the collimator'),
  bottom: msg('Bottom blade of the collimator'),
  diameter: msg('Round field'),
};

function addBlades({ context, surface }: Pane): void {
  const { state, set, watch, t } = context;
  /** The isocentre on the surface, and the CSS pixels to a millimetre. */
  let [origin, zoom]: [Point, number] = [[0, 0], 1];

  function open(part: Blade | 'diameter', mm: number): void {
    const collimation = state.collimation!;
    const least = LEAST_OPENING / zoom - (part === 'diameter' ? 0 : collimation[SIDES[part].opposite]);
    set({ collimation: { ...collimation, [part]: Number(Math.max(mm, least).toPrecision(5)) } });
  }

  function edge(part: Blade | 'diameter', mmAt: (at: Point) => number, mmFor: (key: Point) => number): SVGElement {
    const orientation = part === 'top' || part === 'bottom' ? 'vertical' : 'horizontal';
    const role = { tabindex: 0, role: 'slider', 'aria-label': t(NAMES[part]), 'aria-orientation': orientation };
    const handle = svg('path', { class: `edge ${part}`, ...role });
    makeHandle(handle, surface, {
      press: () => (to) => open(part, mmAt(to)),
      step: (by) => open(part, state.collimation![part]! + (mmFor(by) * KEY_PIXELS) / zoom),
    });
    return handle;
  }

  /** Without limits of its own, a slider is taken to run from 0 to 100. */
  function tellValue(handle: SVGElement, mm: number, least: number, most: number): void {
    const text = t('{length} mm', { length: mm.toFixed(1) });
    const values = { now: mm, min: Math.min(mm, least), max: Math.max(mm, most), text };
    for (const [name, value] of Object.entries(values)) handle.setAttribute(`aria-value${name}`, String(value));
  }

  const edges = BLADES.map((blade) => {
    const { axis, outward } = SIDES[blade];
    return edge(
      blade,
      (at) => (outward * (at[axis] - origin[axis])) / zoom,
      (by) => outward * by[axis],
    );
  });
  const rim = edge(
    'diameter',
    ([x, y]) => (2 * Math.hypot(x - origin[0], y - origin[1])) / zoom,
    ([right, down]) => 2 * (right - down),
  );
  const [blades, iris, grips] = ['shade', 'shade', 'grips'].map((name) => svg('path', { class: name }));
  const layer = svg('svg', { class: 'overlay collimator' }, blades, iris, grips, ...edges, rim);
  // Under the letters and the scale bar.
  surface.querySelector('.overlay')!.before(layer);

  watch(['frame', 'size', 'collimation', 'controls'], ({ frame, size, collimation, controls }) => {
    layer.toggleAttribute('hidden', !frame || !size || !collimation);
    if (!frame || !size || !collimation) return;
    const rect = pictureRect(frame.geometry, size);
    const [at, perMm] = fieldScale(frame);
    const [across, down] = [rect.width / frame.geometry.width, rect.height / frame.geometry.height];
    [origin, zoom] = [[rect.left + (at[0] + 0.5) * across, rect.top + (at[1] + 0.5) * down], perMm[0] * across];
    const { width, height } = size;
    const [left, right, top, bottom] = BLADES.map((blade) => {
      const { axis, outward } = SIDES[blade];
      return origin[axis] + outward * collimation[blade] * zoom;
    });
    const radius = ((collimation.diameter ?? 0) * zoom) / 2;
    const circle = `M${origin}m${-radius} 0a1 1 0 0 0 ${2 * radius} 0a1 1 0 0 0 ${-2 * radius} 0`;
    const within = (x: number, side: number): number => clamp(x, REACH, side - REACH);
    const [x0, x1, y0, y1] = [within(left, width), within(right, width), within(top, height), within(bottom, height)];
    const [x, y] = [x0 + (x1 - x0) / 4, y0 + (y1 - y0) / 4];
    const all = 'M-1e5-1e5H1e5V1e5H-1e5z';
    blades.setAttribute('d', `${all}M${left} ${top}H${right}V${bottom}H${left}z`);
    iris.setAttribute('d', radius ? all + circle : '');
    rim.setAttribute('d', circle);
    rim.toggleAttribute('hidden', !radius);
    const diagonal = Math.hypot(width, height) / zoom;
    tellValue(rim, collimation.diameter ?? 0, 0, diagonal);
    const rimGrip = radius
      ? `M${origin[0] + radius * Math.SQRT1_2 - 8} ${origin[1] + radius * Math.SQRT1_2 + 8}l16-16`
      : '';
    grips.setAttribute('d', `M${x0} ${y - 12}v24M${x1} ${y - 12}v24M${x - 12} ${y0}h24M${x - 12} ${y1}h24${rimGrip}`);
    [`M${x0} ${y0}V${y1}`, `M${x1} ${y0}V${y1}`, `M${x0} ${y0}H${x1}`, `M${x0} ${y1}H${x1}`].forEach((d, k) => {
      edges[k].setAttribute('d', d);
      tellValue(edges[k], collimation[BLADES[k]], -collimation[SIDES[BLADES[k]].opposite], diagonal);
    });
    layer.classList.toggle('fixed', !controls.includes('add'));
  });
}

export function start(context: Context): void {
  adoptStyles(context.host.shadowRoot!, css);
  forEachPane(context, addBlades);
}
