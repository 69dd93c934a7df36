// A sketch of the room: a figure on the table, and the source, beam and detector around it. Directions are true.
// Distances are not, and the figure is no picture of the scan.
import { add, addScaled, cross, dot, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { supportAxes } from '../../geometry/linac.js';
import { drawEach } from '../features/hooks.js';
import type { Context, Frame } from '../state.js';
import { h } from '../ui/dom.js';
import { accentOf, redrawOnChange } from './tile.js';

/** A line with round ends, or with no width a filled polygon. */
interface Shape {
  points: Vec3[];
  color: string;
  width?: number;
  alpha?: number;
}

const SKIN = ['#c9ced6', '#aab1bb'];
const limb = (color: string, width: number, ...points: Vec3[]): Shape => ({ points, color, width });

/** In LPS, about the middle of the chest, which is the origin. The source's distance is 1. */
const FIGURE: Shape[] = [
  limb(SKIN[0], 0.2, [0, 0, 0.37], [0, 0, 0.4]),
  limb(SKIN[1], 0.05, [0, -0.1, 0.37], [0, -0.115, 0.36]),
  ...[-1, 1].flatMap((side) => [
    limb(SKIN[0], 0.2, [0.055 * side, 0, 0.13], [0.04 * side, 0, -0.28]),
    limb(SKIN[1], 0.075, [0.19 * side, 0.02, 0.16], [0.23 * side, 0.03, -0.33]),
    limb(SKIN[1], 0.115, [0.07 * side, 0.02, -0.36], [0.085 * side, 0.04, -0.92]),
    limb(SKIN[0], 0.07, [0.085 * side, 0.04, -0.95], [0.1 * side, -0.08, -0.98]),
  ]),
];

/** From the foot of the table, to one side and above, in the table's axes. */
const EYE = normalize([0.62, -0.68, 0.4]);
const [SOURCE, DETECTOR, HALF_PANEL] = [0.85, 0.7, 0.26];
const BEAM_ALPHA = 0.12;
/** The scan is taken to be as wide as the figure. */
const FIGURE_WIDTH = 0.5;

function machine({ geometry, view }: Frame, color: string): Shape[] {
  const { beam, right, down } = detectorFrame(geometry);
  const source = scale(beam, -SOURCE);
  const panelAt = (middle: Vec3): Vec3[] =>
    [
      [1, 1],
      [1, -1],
      [-1, -1],
      [-1, 1],
    ].map(([x, y]) => addScaled(addScaled(middle, right, x * HALF_PANEL), down, y * HALF_PANEL));
  const panel = panelAt(scale(beam, DETECTOR));
  const start = view.parallel ? panelAt(source) : panel.map(() => source);
  const sides = panel.map((corner, i) => {
    const next = (i + 1) % 4;
    return { points: [start[i], corner, panel[next], start[next]], color, alpha: BEAM_ALPHA };
  });
  return [
    ...sides,
    { points: panel, color, alpha: 0.55 },
    { points: [...panel, panel[0]], color, width: 0.02 },
    { points: [source, addScaled(source, beam, -0.08)], color: '#f0c36b', width: 0.15 },
  ];
}

export function createInset(context: Context): HTMLElement {
  const label = context.t('The source, in yellow, and the detector around the patient');
  const canvas = h('canvas', { role: 'img', 'aria-label': label, title: label });

  const inputs = (): unknown[] => [context.state.reportedFrame?.geometry, context.state.drawings];
  redrawOnChange(context, canvas, ['reportedFrame', 'drawings'], inputs, (ctx, width, height) => {
    const { reportedFrame: frame, scan } = context.state;
    if (!frame || !scan) return;
    const [x, y, up] = supportAxes(scan.bounds.position);
    const onTable = ([a, b, c]: Vec3): Vec3 => add(add(scale(x, a), scale(y, b)), scale(up, c));
    const eye = onTable(EYE);
    const right = normalize(cross(up, eye));
    const down = cross(right, eye);
    const zoom = Math.min(width, height) / 2.1;
    const depth = ({ points }: Shape): number =>
      points.reduce((sum, point) => sum + dot(point, eye), 0) / points.length;
    const top = [
      [1, 0.6],
      [1, -1.1],
      [-1, -1.1],
      [-1, 0.6],
    ].map(([side, z]) => addScaled(onTable([0.3 * side, 0, -0.11]), [0, 0, 1], z));
    const body = [{ points: top, color: '#3a414b', alpha: 0.85 }, ...[...FIGURE].sort((a, b) => depth(a) - depth(b))];
    const parts = machine(frame, accentOf(canvas));
    // The ends of the machine are clear of the body, so each lies wholly behind it or before it.
    const isBehind = (shape: Shape): boolean => depth(shape) < 0 && shape.alpha !== BEAM_ALPHA;

    ctx.lineCap = ctx.lineJoin = 'round';
    for (const shape of [...parts.filter(isBehind), ...body, ...parts.filter((part) => !isBehind(part))] as Shape[]) {
      ctx.beginPath();
      for (const point of shape.points)
        ctx.lineTo(width / 2 + zoom * dot(point, right), height / 2 + zoom * dot(point, down));
      ctx.globalAlpha = shape.alpha ?? 1;
      ctx.fillStyle = ctx.strokeStyle = shape.color;
      ctx.lineWidth = zoom * (shape.width ?? 0);
      if (shape.width) ctx.stroke();
      else ctx.fill();
    }
    ctx.globalAlpha = 1;
    const { min, max } = scan.bounds;
    const perMm = (zoom * FIGURE_WIDTH) / Math.max(...subtract(max, min));
    const toTile = (point: Vec3): [number, number] => {
      const offset = scale(addScaled(point, add(min, max), -0.5), perMm);
      return [width / 2 + dot(offset, right), height / 2 + dot(offset, down)];
    };
    drawEach(context.state, ctx, ({ inset }) => inset?.(ctx, toTile));
  });

  return h('div', { class: 'tile inset' }, canvas);
}
