// The voxels inside the contours of one plane, whichever way that lies in the grid.
import { addScaled, column, cross, dot, invert, length, normalize, transformPoint, type Vec3 } from '../../core/vec.js';
import type { Bounds, Grid } from '../../volume/bounds.js';
import { voxelsAmong } from '../../volume/labels/match-grids.js';
import { RunWriter } from '../../volume/labels/runs.js';
import { clipLine } from '../../volume/labels/resample-runs.js';
import type { PlaneSlab } from './slabs.js';

/** Keeps rounding from deciding for a centre on a slab's face, and a division from being by zero. */
const [NUDGE_MM, TINY] = [1e-6, 1e-12];

/** For each point, its offset along `axis`. */
export function offsetsAlong(points: Float64Array, [x, y, z]: Vec3): Float64Array {
  return new Float64Array(points.length / 3).map(
    (_, i) => x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2],
  );
}

export function extremesOf(lists: Float64Array[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (list[i] < low) low = list[i];
      if (list[i] > high) high = list[i];
    }
  }
  return [low, high];
}

/** The voxels that a box may hold, whose sides are these ranges along three axes at right angles. */
function reachOfBox({ dims, indexToWorld }: Grid, axes: Vec3[], ranges: number[][]): Bounds {
  const worldToIndex = invert(indexToWorld);
  const corners = Array.from({ length: 8 }, (_, corner) => {
    const point = axes.reduce((sum, axis, i) => addScaled(sum, axis, ranges[i][(corner >> i) & 1]), [0, 0, 0]);
    return transformPoint(worldToIndex, point);
  });
  return voxelsAmong(dims, corners);
}

/** Where a closed contour's edges cross the line at `level`. */
function addCrossings(crossings: number[], along: Float64Array, across: Float64Array, level: number): void {
  for (let i = 0, j = along.length - 1; i < along.length; j = i++) {
    if (across[i] > level === across[j] > level) continue;
    crossings.push(along[i] + ((level - across[i]) / (across[j] - across[i])) * (along[j] - along[i]));
  }
}

/** The runs of the voxels whose centres are in the slab, and enclosed by an odd number of the contours. */
export function fillContours(contours: Float64Array[], normal: Vec3, [from, to]: PlaneSlab, grid: Grid): Uint32Array {
  // Seen along the normal, each row of voxels is a line in the direction `along`; a row that runs along the normal is a point.
  const row = column(grid.indexToWorld, 0);
  const isEndOn = length(cross(normal, row)) < 1e-6 * length(row);
  const across = normalize(cross(normal, isEndOn ? column(grid.indexToWorld, 1) : row));
  const along = cross(across, normal);
  const [alongs, acrosses] = [along, across].map((axis) => contours.map((points) => offsetsAlong(points, axis)));
  const { low, high } = reachOfBox(
    grid,
    [along, across, normal],
    [extremesOf(alongs), extremesOf(acrosses), [from, to]],
  );
  const stepAlong = isEndOn ? TINY : dot(along, row);
  const [nx, ny] = grid.dims;
  const writer = new RunWriter(nx);
  for (let z = low[2]; z <= high[2]; z++) {
    for (let y = low[1]; y <= high[1]; y++) {
      const first = transformPoint(grid.indexToWorld, [0, y, z]);
      const depth = dot(normal, first) + NUDGE_MM - from;
      const [enter, leave] = clipLine([depth, 0, 0], [dot(normal, row), 0, 0], [to - from, 1, 1]);
      if (enter > nx || leave < 0) continue;
      const crossings: number[] = [];
      for (const i of contours.keys()) addCrossings(crossings, alongs[i], acrosses[i], dot(across, first));
      const xs = crossings.map((offset) => (offset - dot(along, first)) / stepAlong).sort((a, b) => a - b);
      const rowStart = (z * ny + y) * nx;
      for (let i = 0; i < xs.length; i += 2) {
        writer.add(
          rowStart + Math.ceil(Math.max(xs[i], enter, 0)),
          rowStart + Math.ceil(Math.min(xs[i + 1], leave, nx)),
        );
      }
    }
  }
  return writer.finish();
}
