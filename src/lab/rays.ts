import { scale, subtract, type Vec3 } from '../core/vec.js';
import { pixelPosition } from '../geometry/detector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Uniforms } from '../gl/device.js';

/** The line point + t · direction, from t = `from` to `to`. `point` is on the detector, and a source is at t = −1. */
export interface WorldLine {
  point: Vec3;
  direction: Vec3;
  from: number;
  to: number;
}

/** Stands for no end: a phone's shaders need not know infinity. */
const ENDLESS = 1e30;

export function rayAt(geometry: Geometry, column: number, row: number): WorldLine {
  const { source } = geometry;
  const point = pixelPosition(geometry, [column, row]);
  if (!source) return { point, direction: geometry.direction!, from: -ENDLESS, to: ENDLESS };
  return { point, direction: subtract(point, source), from: -1, to: geometry.beyondDetector ? ENDLESS : 0 };
}

/** The uniforms of lab/rays.glsl. */
export function worldRayUniforms(geometry: Geometry): Uniforms {
  const { source, direction, u, v } = geometry;
  const { point, from, to } = rayAt(geometry, 0, 0);
  return { firstPixel: point, u, v, focus: source ? [...source, 1] : [...scale(direction!, -1), 0], span: [from, to] };
}
