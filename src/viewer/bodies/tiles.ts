// Bodies in the slices, as their sections, and in the inset, as their axes.
import { clamp } from '../../core/math.js';
import { compose, invert, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Pose } from '../../geometry/pose.js';
import { gridCorners } from '../../geometry/views.js';
import type { Mesh } from '../../mesh/mesh.js';
import { sectionOf } from '../../mesh/section.js';
import type { Volume } from '../../volume/volume.js';
import type { Point } from '../camera/gestures.js';
import { drawInTiles, type SliceLayout } from '../features/hooks.js';
import type { Context } from '../state.js';
import { axisOf } from './axis.js';
import type { PlacedBody } from './bodies.js';
import { contentAt } from './pick.js';

const [SELECTED_COLOR, OTHER_COLOR] = ['#ffb347', '#c98be0'];
/** A volume's section is opaque from this value above empty. */
const OPAQUE = { hu: 300, relative: 0.3 };

function fillMesh(pen: CanvasRenderingContext2D, mesh: Mesh, pose: Pose, { axes, center, toTile }: SliceLayout): void {
  const segments = sectionOf(mesh, pose, axes[2], center[axes[2]]).map((ends) => ends.map(toTile));
  // The trapezia between each segment and one line add up, by their winding, to the section.
  const base = segments[0]?.[0][1];
  pen.beginPath();
  for (const [from, to] of segments) {
    pen.moveTo(from[0], base);
    for (const point of [from, to, [to[0], base] as Point]) pen.lineTo(...point);
  }
  pen.fill();
}

function fillVolume(pen: CanvasRenderingContext2D, volume: Volume, pose: Pose, layout: SliceLayout): void {
  const { axes, center, step, toTile } = layout;
  const indexToWorld = compose(pose, volume.indexToWorld);
  const [corners, worldToIndex] = [gridCorners({ dims: volume.dims, indexToWorld }), invert(indexToWorld)];
  const [[x0, x1], [y0, y1]] = axes.map((axis) => {
    const reach = step * Math.max(pen.canvas.width, pen.canvas.height);
    const along = corners.map((corner) => clamp(corner[axis], center[axis] - reach, center[axis] + reach));
    return [Math.min(...along), Math.max(...along)];
  });
  const point: Vec3 = [...center];
  for (point[axes[1]] = y0; point[axes[1]] <= y1; point[axes[1]] += step) {
    for (point[axes[0]] = x0; point[axes[0]] <= x1; point[axes[0]] += step) {
      const content = contentAt(volume, transformPoint(worldToIndex, point));
      if (!(content > 0)) continue;
      const [x, y] = toTile(point);
      pen.globalAlpha = 0.8 * Math.min(content / OPAQUE[volume.unit], 1);
      pen.fillRect(Math.floor(x), Math.floor(y), 1, 1);
    }
  }
}

function strokeAxis(pen: CanvasRenderingContext2D, body: PlacedBody, toTile: (point: Vec3) => Point): void {
  const { head, tip, middle, isSlender } = axisOf(body);
  const [from, to] = (isSlender ? [head, tip] : [middle, middle]).map(toTile);
  pen.lineCap = 'round';
  pen.lineWidth *= isSlender ? 1 : 2.5;
  pen.stroke(new Path2D(`M${from}L${to}h0.01`));
}

export function drawBodiesInTiles(context: Context): void {
  function forEachBody(pen: CanvasRenderingContext2D, draw: (body: PlacedBody) => void): void {
    context.state.bodies?.forEach((body, k) => {
      pen.fillStyle = pen.strokeStyle = k === context.state.selectedBody ? SELECTED_COLOR : OTHER_COLOR;
      draw(body);
    });
  }
  drawInTiles(context, ['bodies', 'selectedBody'], {
    slice: (pen, layout) =>
      forEachBody(pen, (body) => {
        if ('volume' in body) return fillVolume(pen, body.volume, body.pose, layout);
        // Its faint axis shows where it lies off this slice.
        [pen.globalAlpha, pen.lineWidth] = [0.45, 1];
        strokeAxis(pen, body, layout.toTile);
        pen.globalAlpha = 1;
        fillMesh(pen, body.mesh, body.pose, layout);
      }),
    inset: (pen, toTile) =>
      forEachBody(pen, (body) => {
        const color = pen.strokeStyle;
        [pen.strokeStyle, pen.lineWidth] = ['#000a', 3.5];
        strokeAxis(pen, body, toTile);
        [pen.strokeStyle, pen.lineWidth] = [color, 2];
        strokeAxis(pen, body, toTile);
      }),
  });
}
