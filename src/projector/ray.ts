// ray.glsl on the CPU, written for a hot loop: one object is aimed anew for each pixel, and nothing is allocated.
import type { Brick } from './bricks.js';
import type { Rays } from './rays.js';

const TINY = 1e-12;
export const reciprocal = (value: number): number => 1 / (Math.abs(value) < TINY ? TINY : value);

/** A ray that crosses voxel plane i of its driving axis m at origin + i · step. */
export class Ray {
  m = 0;
  readonly origin = new Float64Array(3);
  readonly step = new Float64Array(3);
  /** The i of the ray's two ends. */
  from = 0;
  to = 0;
  stepMm = 0;
  /** After `clip`: the i at which it enters and leaves the brick. */
  enter = 0;
  leave = 0;

  /** Makes this the ray at (x, y) on the detector. */
  aim({ point, direction, reach, axes }: Rays, x: number, y: number): void {
    const { origin, step } = this;
    let m = 0;
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] = point[0][axis] * x + point[1][axis] * y + point[2][axis];
      step[axis] = direction[0][axis] * x + direction[1][axis] * y + direction[2][axis];
      if (Math.abs(step[axis]) > Math.abs(step[m])) m = axis;
    }
    const pointM = origin[m];
    const directionM = step[m];
    for (let axis = 0; axis < 3; axis++) {
      step[axis] /= directionM;
      origin[axis] -= pointM * step[axis];
    }
    let squareMm = 0;
    for (let axis = 0; axis < 3; axis++) {
      const mm = axes[0][axis] * step[0] + axes[1][axis] * step[1] + axes[2][axis] * step[2];
      squareMm += mm * mm;
    }
    this.m = m;
    this.from = pointM + directionM * reach[directionM > 0 ? 0 : 1];
    this.to = pointM + directionM * reach[directionM > 0 ? 1 : 0];
    this.stepMm = Math.sqrt(squareMm);
  }

  /** Sets `enter` and `leave`, and tells whether the ray's line meets the brick's hull. */
  clip({ low, high, hull }: Brick): boolean {
    const { origin, step } = this;
    let enter = -Infinity;
    let leave = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const perStep = reciprocal(step[axis]);
      const a = (low[axis] - origin[axis]) * perStep;
      const b = (high[axis] - origin[axis]) * perStep;
      enter = Math.max(enter, perStep > 0 ? a : b);
      leave = Math.min(leave, perStep > 0 ? b : a);
    }
    for (let k = 0; k < hull.length && enter < leave; k += 4) {
      const perSlab = reciprocal(hull[k] * step[0] + hull[k + 1] * step[1] + hull[k + 2] * step[2]);
      const gap = hull[k + 3] - (hull[k] * origin[0] + hull[k + 1] * origin[1] + hull[k + 2] * origin[2]);
      const side = perSlab > 0 ? 1 : -1;
      if ((gap - side) * perSlab > enter) enter = (gap - side) * perSlab;
      if ((gap + side) * perSlab < leave) leave = (gap + side) * perSlab;
    }
    this.enter = enter;
    this.leave = leave;
    return enter < leave;
  }
}
