// Strokes outlines: of shadows in a picture, and of sections in a slice.
import { createPacer } from '../../core/event-loop.js';
import { toMatrix } from '../../geometry/matrix.js';
import { intoBody } from '../../geometry/pose.js';
import { sectionOf } from '../../mesh/section.js';
import type { PlacedBody } from '../bodies/bodies.js';
import { poseOfStructure } from '../bodies/cut-poses.js';
import { pictureRect } from '../camera/camera.js';
import type { SliceLayout } from '../features/hooks.js';
import type { Frame, State } from '../state.js';
import { outlinedShapes, type OutlinedShape } from './shapes.js';
import { traceSilhouette } from './silhouette.js';

/** In CSS pixels. */
export const LINE_WIDTH = 1.5;
const QUICK_ROW_STEP = 2 * LINE_WIDTH;
/** A frame in motion takes the finest level of detail at which all outlines together have no more triangles. */
const QUICK_TRIANGLES = 40_000;

export interface Outline {
  color: string;
  loops: number[][];
}

/** The outline of a structure that was picked up moves with it. */
const matrixFor = (id: number, { geometry, bodies }: Frame): number[][] =>
  toMatrix(intoBody(geometry, poseOfStructure(id, bodies)));

/** `density` is the geometry's pixels to a CSS pixel. */
export function traceQuickly(shapes: OutlinedShape[], frame: Frame, density: number): Outline[] {
  const countAt = (level: number): number =>
    shapes.reduce((sum, { levels }) => sum + levels[level].sides.length / 3, 0);
  const level = shapes[0]?.levels.findIndex((_, k) => k > 0 && countAt(k) <= QUICK_TRIANGLES);
  return shapes.map(({ id, color, levels }) => ({
    color,
    loops: traceSilhouette(levels.at(level)!, matrixFor(id, frame), frame.geometry, QUICK_ROW_STEP * density),
  }));
}

export async function traceExactly(shapes: OutlinedShape[], frame: Frame, signal: AbortSignal): Promise<Outline[]> {
  const pace = createPacer(signal);
  const outlines: Outline[] = [];
  for (const { id, color, levels } of shapes) {
    await pace();
    outlines.push({ color, loops: traceSilhouette(levels[0], matrixFor(id, frame), frame.geometry, 1) });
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

/** A copy of a final frame's picture, with the outlines in it. */
export async function withOutlines(frame: Frame, state: State, signal: AbortSignal): Promise<ImageData> {
  const outlines = await traceExactly(await outlinedShapes(state, signal), frame, signal);
  const { width, height } = frame;
  const pen = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  })!;
  pen.putImageData(frame.picture!, 0, 0);
  strokeOutlines(pen, outlines, Math.max(1, width / pictureRect(frame.geometry, state.size!).width));
  return pen.getImageData(0, 0, width, height);
}

/** Where the slice's plane cuts each surface. */
export function strokeSections(
  pen: CanvasRenderingContext2D,
  shapes: OutlinedShape[],
  bodies: PlacedBody[] | undefined,
  { axes: [, , axis], center, toTile }: SliceLayout,
): void {
  Object.assign(pen, { lineWidth: 1, lineCap: 'round' });
  for (const { id, color, levels } of shapes) {
    pen.beginPath();
    for (const [from, to] of sectionOf(levels[0], poseOfStructure(id, bodies), axis, center[axis])) {
      pen.moveTo(...toTile(from));
      pen.lineTo(...toTile(to));
    }
    pen.strokeStyle = color;
    pen.stroke();
  }
}
