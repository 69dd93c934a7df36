// The outline of a structure's shadow, from its contours alone.
import type { Vec3 } from '../../core/vec.js';
import type { Vec2 } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { toMatrix } from '../../geometry/matrix.js';
import type { ContourSlab } from './slabs.js';
import { traceMask } from './trace.js';

/** The shadow is filled on a grid of at most this many cells a side, and no finer than the next says. */
const MAX_CELLS = 640;
const CELLS_PER_PIXEL = 4;
/** Where a shadow leaves the picture, its outline closes this many pixels outside. */
const MARGIN = 4;

/** Column and row of each point in turn, after a shift. NaN for a point behind the source. */
function shadowOf(matrix: number[][], points: Float64Array, [dx, dy, dz]: Vec3): Float64Array {
  const [a, b, c] = matrix;
  const shadow = new Float64Array((points.length / 3) * 2);
  for (let from = 0, to = 0; from < points.length; from += 3) {
    const x = points[from] + dx;
    const y = points[from + 1] + dy;
    const z = points[from + 2] + dz;
    const w = c[0] * x + c[1] * y + c[2] * z + c[3];
    shadow[to++] = w > 0 ? (a[0] * x + a[1] * y + a[2] * z + a[3]) / w : NaN;
    shadow[to++] = w > 0 ? (b[0] * x + b[1] * y + b[2] * z + b[3]) / w : NaN;
  }
  return shadow;
}

/** Sets the cells whose centres an odd number of the loops enclose. */
function fillLoops(mask: Uint8Array, width: number, loops: Float64Array[]): void {
  let [top, bottom] = [Infinity, -Infinity];
  for (const loop of loops) {
    for (let i = 1; i < loop.length; i += 2) {
      top = Math.min(top, loop[i]);
      bottom = Math.max(bottom, loop[i]);
    }
  }
  for (let y = Math.max(0, Math.ceil(top)); y < Math.min(mask.length / width, bottom); y++) {
    const crossings: number[] = [];
    for (const loop of loops) {
      for (let i = 0, j = loop.length - 2; i < loop.length; j = i, i += 2) {
        if (loop[i + 1] > y === loop[j + 1] > y) continue;
        crossings.push(loop[i] + ((y - loop[i + 1]) * (loop[j] - loop[i])) / (loop[j + 1] - loop[i + 1]));
      }
    }
    if (crossings.length > 2) crossings.sort((a, b) => a - b);
    else if (crossings[0] > crossings[1]) crossings.reverse();
    for (let i = 0; i < crossings.length; i += 2) {
      const end = Math.min(width, Math.ceil(crossings[i + 1]));
      for (let x = Math.max(0, Math.ceil(crossings[i])); x < end; x++) mask[y * width + x] = 1;
    }
  }
}

/** Closed loops, in the view's pixels, round all rays that pass through the structure. */
export function silhouette(slabs: ContourSlab[], view: Geometry): Vec2[][] {
  const matrix = toMatrix(view);
  const faces = slabs.map(({ contours, toFaces }) =>
    toFaces.map((shift) => contours.map((points) => shadowOf(matrix, points, shift))),
  );
  const shadows = faces.flat(2);
  const [min, max] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const shadow of shadows) {
    for (let i = 0; i < shadow.length; i++) {
      if (shadow[i] < min[i & 1]) min[i & 1] = shadow[i];
      if (shadow[i] > max[i & 1]) max[i & 1] = shadow[i];
    }
  }
  const origin = min.map((low) => Math.max(low, -MARGIN));
  const sides = [view.width, view.height].map((side, axis) => Math.min(max[axis], side + MARGIN) - origin[axis]);
  if (!sides.every((side) => side > 0)) return [];
  const cell = Math.max(1 / CELLS_PER_PIXEL, Math.max(...sides) / MAX_CELLS);
  const [width, height] = sides.map((side) => Math.ceil(side / cell));
  for (const shadow of shadows) {
    for (let i = 0; i < shadow.length; i++) shadow[i] = (shadow[i] - origin[i & 1]) / cell - 0.5;
  }

  // A ray through a slab crosses its surface twice, so it meets a wall or else both faces.
  const mask = new Uint8Array(width * height);
  const wall = [new Float64Array(8)];
  for (const [lower, upper] of faces) {
    fillLoops(mask, width, lower);
    lower.forEach((below, contour) => {
      const above = upper[contour];
      for (let i = 0, j = below.length - 2; i < below.length; j = i, i += 2) {
        for (let axis = 0; axis < 2; axis++) {
          wall[0][axis] = below[j + axis];
          wall[0][2 + axis] = below[i + axis];
          wall[0][4 + axis] = above[i + axis];
          wall[0][6 + axis] = above[j + axis];
        }
        fillLoops(mask, width, wall);
      }
    });
  }
  return traceMask(mask, width, height).map((loop) =>
    loop.map(([x, y]) => [origin[0] + (x + 0.5) * cell, origin[1] + (y + 0.5) * cell]),
  );
}
