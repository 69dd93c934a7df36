import { addScaled, column, cross, dot, length, normalize, scale, subtract, type Vec3 } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import { gridCenter, gridCorners, type Grid } from '../geometry/views.js';

interface Framing {
  /** The size of the view's pixels at the depth of the volume's middle. */
  pixelMm: [number, number];
  /** A view from the same source onto the same plane that takes in the whole volume, and the size of its pixels. */
  whole: Geometry;
  wholePixelMm: [number, number];
  longestMm: number;
}

/** How a view lies to a volume. `size` is the width and height of `whole` in pixels. */
export function frameVolume(grid: Grid, view: Geometry, size: number): Framing {
  const { dims, indexToWorld } = grid;
  const { source, direction, center } = view;
  const sides = dims.map((count, axis) => count * length(column(indexToWorld, axis)));
  const [, medianMm, longestMm] = sides.sort((a, b) => a - b);

  const across = normalize(view.u);
  const sheet = normalize(cross(view.u, view.v));
  const down = cross(sheet, across);
  const forward = direction ?? subtract(center, source!);
  const normal = scale(sheet, Math.sign(dot(sheet, forward)));
  // What lies beside or behind the source would be magnified without limit.
  const magnification = (point: Vec3, nearestMm = longestMm / 2): number =>
    source ? dot(forward, normal) / Math.max(dot(subtract(point, source), normal), nearestMm) : 1;
  /** A point's shadow, but for a shift along the normal. */
  const shadow = (point: Vec3): Vec3 =>
    source
      ? addScaled(source, subtract(point, source), magnification(point))
      : addScaled(point, forward, dot(subtract(center, point), normal) / dot(forward, normal));

  const corners = gridCorners(grid).map((corner) => subtract(shadow(corner), center));
  const [x, y] = [across, down].map((axis) => {
    const positions = corners.map((corner) => dot(corner, axis));
    const [least, greatest] = [Math.min(...positions), Math.max(...positions)];
    return { middle: (least + greatest) / 2, pitch: (greatest - least) / size };
  });
  // Half of a whole-body scan is longer than the way from a C-arm's source to its middle.
  const toPatient = 1 / magnification(gridCenter(grid), medianMm / 2);
  return {
    pixelMm: [length(view.u) * toPatient, length(view.v) * toPatient],
    whole: {
      ...view,
      center: addScaled(addScaled(center, across, x.middle), down, y.middle),
      // Askew, or a whole row of rays would cross the scan's flat end at once and jolt the window.
      u: addScaled(scale(across, x.pitch), down, (2 * y.pitch) / size),
      v: addScaled(scale(down, y.pitch), across, (-2 * x.pitch) / size),
      width: size,
      height: size,
    },
    wholePixelMm: [x.pitch * toPatient, y.pitch * toPatient],
    longestMm,
  };
}
