// A body's long axis: what it is turned about, held by and looked along.
import { add, addScaled, dot, length, scale, subtract, transformPoint, type Vec3 } from '../../core/vec.js';
import { gridCenter } from '../../geometry/views.js';
import { measureMesh, meshBounds } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { vertexAt } from '../../mesh/surface.js';
import type { Volume } from '../../volume/volume.js';
import { shapeOf, type PlacedBody } from './bodies.js';

export interface BodyAxis {
  head: Vec3;
  /** Of a mesh, the end that is farther from its centre of mass. */
  tip: Vec3;
  middle: Vec3;
  /** Whether it is so much longer than wide that one can look down it. */
  isSlender: boolean;
}

/** Its length over its greatest width. */
const SLENDER = 1.5;

/**
 * An implant is modelled along an axis of its file, from which a thread or a slotted head pulls its principal axis by a
 * fraction of a degree. A principal axis within this sine of one of the file's is taken to be that.
 */
const SNAP = Math.sin(Math.PI / 180);

function principalLine(mesh: Mesh): { center: Vec3; axis: Vec3 } {
  const { center, axis, min, max } = measureMesh(mesh);
  const along = axis.findIndex((component) => 1 - component ** 2 < SNAP ** 2);
  if (along < 0) return { center, axis };
  const isNear = (x: number, k: number): boolean => k !== along && Math.abs(x) < (SNAP * (max[along] - min[along])) / 2;
  return { center: center.map((x, k) => (isNear(x, k) ? 0 : x)) as Vec3, axis: axis.map(Math.round) as Vec3 };
}

function axisOfMesh(mesh: Mesh): BodyAxis {
  const { center, axis } = principalLine(mesh);
  let [low, high, radius] = [Infinity, -Infinity, 0];
  for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
    const offset = subtract(vertexAt(mesh.positions, vertex), center);
    const along = dot(offset, axis);
    [low, high] = [Math.min(low, along), Math.max(high, along)];
    radius = Math.max(radius, length(addScaled(offset, axis, -along)));
  }
  const [head, tip] = (high >= -low ? [low, high] : [high, low]).map((along) => addScaled(center, axis, along));
  return { head, tip, middle: scale(add(head, tip), 0.5), isSlender: high - low > SLENDER * 2 * radius };
}

/** Along the longest side of its grid. */
function axisOfVolume(volume: Volume): BodyAxis {
  const { dims, indexToWorld } = volume;
  const end = (axis: number, side: number): Vec3 =>
    transformPoint(indexToWorld, dims.map((count, k) => (count - 1 + (k === axis ? side * count : 0)) / 2) as Vec3);
  const sides = [0, 1, 2].map((axis) => length(subtract(end(axis, 1), end(axis, -1))));
  const longest = sides.indexOf(Math.max(...sides));
  return { head: end(longest, -1), tip: end(longest, 1), middle: gridCenter(volume), isSlender: false };
}

const axes = new WeakMap<Mesh | Volume, BodyAxis>();

/** A built-in implant lies along z, whatever its proportions. */
export function setImplantAxis(mesh: Mesh, isSlender: boolean): void {
  const { min, max } = meshBounds(mesh);
  axes.set(mesh, { head: [0, 0, min[2]], tip: [0, 0, max[2]], middle: [0, 0, 0], isSlender });
}

/** In the shape's own frame. */
export function ownAxis(shape: Mesh | Volume): BodyAxis {
  if (!axes.has(shape)) axes.set(shape, 'data' in shape ? axisOfVolume(shape) : axisOfMesh(shape));
  return axes.get(shape)!;
}

/** In the world. */
export function axisOf(body: PlacedBody): BodyAxis {
  const { head, tip, middle, isSlender } = ownAxis(shapeOf(body));
  const place = (point: Vec3): Vec3 => transformPoint(body.pose, point);
  return { head: place(head), tip: place(tip), middle: place(middle), isSlender };
}
