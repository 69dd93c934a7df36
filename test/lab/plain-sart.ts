// SART as it is written down, in float64, on the reference projector.
import { invert, transformPoint, type Vec3 } from '../../src/core/vec.js';
import { pixelPosition } from '../../src/geometry/detector.js';
import { viewOrder } from '../../src/lab/sart/view-order.js';
import { projectReference } from '../../src/projector/reference.js';

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const determinant = (a, b, c) =>
  a.reduce((sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]), 0);

/** The length of a pixel's ray between the planes one voxel outside the grid. */
function lengthInGrid(view, pixel, { dims, indexToWorld }) {
  const point = pixelPosition(view, pixel);
  const start = view.source ?? minus(point, view.direction);
  const [a, b] = [start, point].map((at) => transformPoint(invert(indexToWorld), at));
  let [from, to] = view.source ? [0, view.beyondDetector ? Infinity : 1] : [-Infinity, Infinity];
  for (const axis of [0, 1, 2]) {
    const crossings = [-1, dims[axis]].map((plane) => (plane - a[axis]) / (b[axis] - a[axis]));
    [from, to] = [Math.max(from, Math.min(...crossings)), Math.min(to, Math.max(...crossings))];
  }
  return Math.max(0, to - from) * Math.hypot(...minus(point, start));
}

/** The column and row of a point's shadow, by Cramer's rule; none if no ray reaches the point. */
function shadowOf({ source, direction, center, u, v, width, height, beyondDetector }, point) {
  const ray = source ? minus(point, source) : direction;
  const offset = minus(point, center);
  const depth = source ? determinant(u, v, ray) / determinant(u, v, minus(center, source)) : 1;
  if (depth <= 0 || (depth > 1 && !beyondDetector)) return undefined;
  const [right, down] = [determinant(offset, v, ray), determinant(u, offset, ray)];
  return [right / determinant(u, v, ray) + (width - 1) / 2, down / determinant(u, v, ray) + (height - 1) / 2];
}

export function plainSart(projections, views, grid, { iterations, relaxation, ...model }) {
  const [nx, ny, nz] = grid.dims;
  const data = new Float64Array(nx * ny * nz);
  const shortest = 2 * Math.max(...[0, 4, 8].map((at) => Math.hypot(...grid.indexToWorld.slice(at, at + 3))));
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (const index of viewOrder(views.length)) {
      const view = views[index];
      const estimated = projectReference({ ...grid, data, unit: 'relative', warnings: [] }, view, model).data;
      const corrections = Array.from(estimated, (value, i) => {
        const mm = lengthInGrid(view, [i % view.width, Math.floor(i / view.width)], grid);
        return mm > 0 ? (projections[index].data[i] - value) / Math.max(mm, shortest) : 0;
      });
      for (let voxel = 0; voxel < data.length; voxel++) {
        const at: Vec3 = [voxel % nx, Math.floor(voxel / nx) % ny, Math.floor(voxel / (nx * ny))];
        const shadow = shadowOf(view, transformPoint(grid.indexToWorld, at));
        if (!shadow) continue;
        const near = (axis, count) =>
          [0, 1].map((k) => Math.floor(shadow[axis]) + k).filter((i) => i >= 0 && i < count);
        for (const row of near(1, view.height)) {
          for (const column of near(0, view.width)) {
            const weight = (1 - Math.abs(column - shadow[0])) * (1 - Math.abs(row - shadow[1]));
            data[voxel] += relaxation * weight * corrections[row * view.width + column];
          }
        }
      }
    }
  }
  return data;
}
