// Strokes outlines: of shadows in a picture, and of sections in a slice.
import { createPacer } from '../../core/pause.js';
import type { Geometry } from '../../geometry/geometry.js';
import { toMatrix } from '../../geometry/matrix.js';
import { nextCorner, vertexAt } from '../../mesh/surface.js';
import { addScaled, subtract } from '../../core/vec.js';
import { pictureRect } from '../camera/camera.js';
import type { SliceLayout } from '../features/hooks.js';
import type { State } from '../state.js';
import { outlinedShapes, type OutlinedShape } from './shapes.js';
import { traceSilhouette } from './silhouette.js';

/** In CSS pixels. */
const [LINE_WIDTH, QUICK_ROW_STEP] = [1.5, 3];
/** A frame in motion takes the finest level of detail at which all outlines together have no more triangles. */
const QUICK_TRIANGLES = 60_000;

export interface Outline {
  color: string;
  loops: number[][];
}

/** `density` is the geometry's pixels to a CSS pixel. */
export function traceQuickly(shapes: OutlinedShape[], geometry: Geometry, density: number): Outline[] {
  const matrix = toMatrix(geometry);
  const countAt = (level: number): number =>
    shapes.reduce((sum, { levels }) => sum + levels[level].sides.length / 3, 0);
  const level = shapes[0]?.levels.findIndex((_, k) => k > 0 && countAt(k) <= QUICK_TRIANGLES);
  return shapes.map(({ color, levels }) => ({
    color,
    loops: traceSilhouette(levels.at(level)!, matrix, geometry, QUICK_ROW_STEP * density),
  }));
}

export async function traceExactly(
  shapes: OutlinedShape[],
  geometry: Geometry,
  signal: AbortSignal,
): Promise<Outline[]> {
  const [matrix, pace] = [toMatrix(geometry), createPacer(signal)];
  const outlines: Outline[] = [];
  for (const { color, levels } of shapes) {
    await pace();
    outlines.push({ color, loops: traceSilhouette(levels[0], matrix, geometry, 1) });
  }
  return outlines;
}

/** `pen` draws in the geometry's pixels. */
export function strokeOutlines(pen: CanvasRenderingContext2D, outlines: Outline[], density: number): void {
  Object.assign(pen, { lineWidth: LINE_WIDTH * density, lineJoin: 'bevel' });
  for (const { color, loops } of outlines) {
    pen.beginPath();
    for (const loop of loops) {
      pen.moveTo(loop[0] + 0.5, loop[1] + 0.5);
      for (let at = 2; at < loop.length; at += 2) pen.lineTo(loop[at] + 0.5, loop[at + 1] + 0.5);
      pen.closePath();
    }
    pen.strokeStyle = color;
    pen.stroke();
  }
}

/** A copy of a full picture, with the outlines in it. */
export async function withOutlines(
  picture: ImageData,
  geometry: Geometry,
  state: State,
  signal: AbortSignal,
): Promise<ImageData> {
  const outlines = await traceExactly(await outlinedShapes(state, signal), geometry, signal);
  const { width, height } = picture;
  const pen = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  })!;
  pen.putImageData(picture, 0, 0);
  strokeOutlines(pen, outlines, Math.max(1, width / pictureRect(geometry, state.size!).width));
  return pen.getImageData(0, 0, width, height);
}

/** Where the slice's plane cuts each surface. */
export function strokeSections(pen: CanvasRenderingContext2D, shapes: OutlinedShape[], layout: SliceLayout): void {
  const axis = layout.axes[2];
  const plane = layout.center[axis];
  Object.assign(pen, { lineWidth: 1, lineCap: 'round' });
  for (const { color, levels } of shapes) {
    const { positions, triangles } = levels[0];
    pen.beginPath();
    // A triangle that is cut has two sides that are.
    for (let corner = 0, isFirst = true; corner < triangles.length; corner++) {
      const next = triangles[nextCorner(corner)];
      if (positions[3 * triangles[corner] + axis] < plane === positions[3 * next + axis] < plane) continue;
      const from = vertexAt(positions, triangles[corner]);
      const side = subtract(vertexAt(positions, next), from);
      pen[isFirst ? 'moveTo' : 'lineTo'](...layout.toTile(addScaled(from, side, (plane - from[axis]) / side[axis])));
      isFirst = !isFirst;
    }
    pen.strokeStyle = color;
    pen.stroke();
  }
}
