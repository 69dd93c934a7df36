// Many parallel rays against a surface at once: the rays are binned in a grid, and each triangle is scan-converted.
import { clamp } from '../../core/math.js';
import { cross, dot, normalize, type Vec3 } from '../../core/vec.js';
import { sideOfEdge } from '../intersect.js';
import { vertexAt, type Surface } from '../surface.js';

// Oblique, so that the faces of machined parts are not seen edge-on.
const ALONG = normalize([0.53, 0.31, 0.79]);
const ACROSS = normalize(cross([0, 1, 0], ALONG));
const FRAME = [ACROSS, cross(ALONG, ACROSS), ALONG];

/** A point in the frame in which the rays run along z. */
export const toRayFrame = (point: Vec3): Vec3 => [dot(point, FRAME[0]), dot(point, FRAME[1]), dot(point, FRAME[2])];

export function verticesInRayFrame({ positions }: Surface): Float64Array {
  const turned = new Float64Array(positions.length);
  for (let at = 0; at < turned.length; at += 3) turned.set(toRayFrame(vertexAt(positions, at / 3)), at);
  return turned;
}

/**
 * Calls `visit` for each crossing of a triangle by the line along z through a point, in the order of the triangles.
 * `sign` is 1 where the line leaves the material. Gives up and returns false after `budget` tests.
 */
export function castParallelRays(
  vertices: Float64Array,
  triangles: Uint32Array,
  points: Vec3[],
  budget: number,
  visit: (point: number, triangle: number, z: number, sign: number) => void,
): boolean {
  const side = Math.ceil(Math.sqrt(points.length));
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    const extent = points.reduce((most, point) => Math.max(most, point[axis] - low), 0);
    return [low, (1.001 * extent) / side || 1];
  });
  const columnOf = (x: number): number => Math.floor((x - left) / width);
  const rowOf = (y: number): number => Math.floor((y - top) / height);
  const cells = Array.from({ length: side * side }, (): number[] => []);
  points.forEach(([x, y], point) => cells[rowOf(y) * side + columnOf(x)].push(point));

  for (let triangle = 0; triangle < triangles.length / 3; triangle++) {
    const a = vertexAt(vertices, triangles[3 * triangle]);
    const b = vertexAt(vertices, triangles[3 * triangle + 1]);
    const c = vertexAt(vertices, triangles[3 * triangle + 2]);
    const lastRow = Math.min(side - 1, rowOf(Math.max(a[1], b[1], c[1])));
    for (let row = Math.max(0, rowOf(Math.min(a[1], b[1], c[1]))); row <= lastRow; row++) {
      const span = [Infinity, -Infinity];
      const [low, high] = [top + row * height, top + (row + 1) * height];
      widenSpan(span, a, b, low, high);
      widenSpan(span, b, c, low, high);
      widenSpan(span, c, a, low, high);
      const lastColumn = Math.min(side - 1, columnOf(span[1]));
      for (let column = Math.max(0, columnOf(span[0])); column <= lastColumn; column++) {
        if ((budget -= 1 + cells[row * side + column].length) < 0) return false;
        for (const point of cells[row * side + column]) {
          const [x, y] = points[point];
          const [ax, ay, bx, by, cx, cy] = [a[0] - x, a[1] - y, b[0] - x, b[1] - y, c[0] - x, c[1] - y];
          const sign = sideOfEdge(ax, ay, bx, by);
          if (!sign || sideOfEdge(bx, by, cx, cy) !== sign || sideOfEdge(cx, cy, ax, ay) !== sign) continue;
          const [wa, wb, wc] = [bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx];
          visit(point, triangle, (wa * a[2] + wb * b[2] + wc * c[2]) / (wa + wb + wc), sign);
        }
      }
    }
  }
  return true;
}

/** Widens a range of x to hold the part of the edge from p to q whose y is between `low` and `high`. */
function widenSpan(span: number[], p: Vec3, q: Vec3, low: number, high: number): void {
  if (p[1] === q[1] || Math.max(p[1], q[1]) < low || Math.min(p[1], q[1]) > high) return;
  const slope = (q[0] - p[0]) / (q[1] - p[1]);
  const from = p[0] + slope * (clamp(p[1], low, high) - p[1]);
  const to = p[0] + slope * (clamp(q[1], low, high) - p[1]);
  span[0] = Math.min(span[0], from, to);
  span[1] = Math.max(span[1], from, to);
}

/** Enough tests for any solid, and few enough that a heap of random triangles is given up in seconds. */
export const rayBudget = ({ triangles }: Surface): number => 2e7 + 30 * triangles.length;
