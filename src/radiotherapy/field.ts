// The field is where all of a beam's jaws, leaves and blocks are open: PS3.3, section C.8.8.14.
import { difference, FillRule, intersect, union, type Paths64 } from 'clipper2-ts';
import type { Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { collimatorToWorld } from './beam-view.js';
import { controlPointAt, type ControlPointOptions } from './control-point.js';
import { hasField, type Beam, type LimitingDevice } from './plan.js';

/** Clipper works in whole numbers: here micrometres. */
const UNITS_PER_MM = 1000;
/** Stands for the endless length of a jaw. */
const FAR_MM = 10_000;

const toPaths = (loops: Vec2[][]): Paths64 =>
  loops.map((loop) => loop.map(([x, y]) => ({ x: Math.round(x * UNITS_PER_MM), y: Math.round(y * UNITS_PER_MM) })));

/** A rectangle from `low` to `high` along the device's travel, and from `start` to `end` across it. */
export function strip({ axis }: LimitingDevice, [low, high]: Vec2, [start, end]: Vec2): Vec2[] {
  const corners: Vec2[] = [
    [low, start],
    [high, start],
    [high, end],
    [low, end],
  ];
  return axis === 'x' ? corners : corners.map(([along, across]) => [across, along]);
}

/** The gap between each pair of leaves that is open. Beyond the outermost leaves an MLC is shut. */
function openings(device: LimitingDevice, positions: number[]): Vec2[][] {
  const { boundaries = [-FAR_MM, FAR_MM] } = device;
  const pairs = boundaries.length - 1;
  return positions.slice(0, pairs).flatMap((low, i) => {
    const high = positions[pairs + i];
    return high > low ? [strip(device, [low, high], [boundaries[i], boundaries[i + 1]])] : [];
  });
}

/** The field's outline in the collimator's axes. */
export function fieldLoops(beam: Beam, controlPoint?: number): Vec2[][] {
  const { positions } = controlPointAt(beam, controlPoint);
  if (!hasField(beam)) return [];
  // A block may be drawn either way round. Its own union turns it the way that all others go.
  const blocks = (isAperture: boolean): Paths64 =>
    beam.blocks
      .filter((block) => block.isAperture === isAperture)
      .flatMap(({ outline }) => union(toPaths([outline]), FillRule.EvenOdd));
  const layers = beam.devices.map((device, i) => toPaths(openings(device, positions[i])));
  if (beam.blocks.some(({ isAperture }) => isAperture)) layers.push(blocks(true));
  const open = layers.reduce((common, layer) => intersect(common, layer, FillRule.NonZero));
  return difference(open, blocks(false), FillRule.NonZero).map((path) =>
    path.map(({ x, y }) => [x / UNITS_PER_MM, y / UNITS_PER_MM]),
  );
}

/**
 * The field's edge in the isocentre plane, as closed loops in the world. A point is in the field where an odd number of
 * them enclose it. A loop does not repeat its first point.
 */
export function fieldOutline(beam: Beam, { controlPoint }: ControlPointOptions = {}): Vec3[][] {
  const toWorld = collimatorToWorld(beam, controlPoint);
  return fieldLoops(beam, controlPoint).map((loop) => loop.map(toWorld));
}

/** The least and the greatest coordinates of these points. */
export function extentOf(points: Vec2[]): [min: Vec2, max: Vec2] {
  const ends = (pick: (a: number, b: number) => number, start: number): Vec2 =>
    [0, 1].map((axis) => points.reduce((end, point) => pick(end, point[axis]), start)) as Vec2;
  return [ends(Math.min, Infinity), ends(Math.max, -Infinity)];
}

/** Millimetres along the collimator's X and Y of the smallest rectangle that holds the field. A shut one has none. */
export function fieldSize(beam: Beam, controlPoint?: number): Vec2 | undefined {
  const points = fieldLoops(beam, controlPoint).flat();
  const [min, max] = extentOf(points);
  return points.length ? [max[0] - min[0], max[1] - min[1]] : undefined;
}
