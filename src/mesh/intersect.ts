// One ray against every triangle, in float64: for picking, and as the plain twin of the projector's mesh passes.
import { clamp } from '../core/math.js';
import { cross, dot, normalize, subtract, type Vec3 } from '../core/vec.js';
import { vertexAt, type Surface } from './surface.js';

export interface Crossing {
  /** The point is origin + t · direction. */
  t: number;
  /** 1 where the ray leaves the material, −1 where it enters. */
  sign: number;
}

/**
 * The side of the edge from p to q on which the origin of the plane lies. A tie is broken as if the origin were moved
 * by (ε, ε²), so that a ray through an edge or a vertex belongs to exactly one of the triangles that meet there.
 */
export const sideOfEdge = (px: number, py: number, qx: number, qy: number): number =>
  Math.sign(px * qy - py * qx || py - qy || qx - px);

/** Where the whole line through `origin` crosses the surface, in order. All is in the mesh's own frame. */
export function rayCrossings({ positions, triangles }: Surface, origin: Vec3, direction: Vec3): Crossing[] {
  const u = normalize(cross(Math.abs(direction[0]) > Math.abs(direction[1]) ? [0, 1, 0] : [1, 0, 0], direction));
  const v = cross(normalize(direction), u);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(positions.length / 3));
  for (let vertex = 0; vertex < x.length; vertex++) {
    const offset = subtract(vertexAt(positions, vertex), origin);
    x[vertex] = dot(offset, u);
    y[vertex] = dot(offset, v);
    z[vertex] = dot(offset, direction) / dot(direction, direction);
  }
  const side = (p: number, q: number): number => sideOfEdge(x[p], y[p], x[q], y[q]);
  const weight = (p: number, q: number): number => x[p] * y[q] - y[p] * x[q];
  const crossings: Crossing[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [triangles[at], triangles[at + 1], triangles[at + 2]];
    const sign = side(a, b);
    if (!sign || side(b, c) !== sign || side(c, a) !== sign) continue;
    const [wa, wb, wc] = [weight(b, c), weight(c, a), weight(a, b)];
    crossings.push({ t: wa + wb + wc ? (wa * z[a] + wb * z[b] + wc * z[c]) / (wa + wb + wc) : z[a], sign });
  }
  return crossings.sort((one, other) => one.t - other.t);
}

/** The length in mm of the material between t = `start` and t = `end`. */
export function chordLength(mesh: Surface, origin: Vec3, direction: Vec3, start = -Infinity, end = Infinity): number {
  const clipped = rayCrossings(mesh, origin, direction).map(({ t, sign }) => sign * clamp(t, start, end));
  return clipped.reduce((sum, t) => sum + t, 0) * Math.hypot(...direction);
}
