// ray.glsl on the CPU, written for a hot loop: one object is aimed anew for each pixel, and nothing is allocated.
import type { Brick } from './bricks.js';
import type { Hull } from './hull.js';
import type { Rays } from './rays.js';

const TINY = 1e-12;
export const reciprocal = (value: number): number => 1 / (Math.abs(value) < TINY ? TINY : value);

/** A ray that crosses voxel plane i of its driving axis m at origin + i · step. */
export class IndexRay {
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

  /** The 3 × 3 numbers each of `point`, `direction` and `axes`, and then `reach`. */
  private readonly view = new Float64Array(29);
  /** Where in the hull those slabs are that last set `enter` and `leave`. */
  private enterSlab = 0;
  private leaveSlab = 0;

  /** Sets the rays among which `aim` chooses. */
  among({ point, direction, axes, reach }: Rays): void {
    [...point, ...direction, ...axes, reach].forEach((numbers, k) => this.view.set(numbers, 3 * k));
  }

  /** Makes this the ray at (x, y) on the detector. */
  aim(x: number, y: number): void {
    const { origin, step, view } = this;
    const rx = view[9] * x + view[12] * y + view[15];
    const ry = view[10] * x + view[13] * y + view[16];
    const rz = view[11] * x + view[14] * y + view[17];
    const m = Math.abs(rz) > Math.abs(rx) && Math.abs(rz) > Math.abs(ry) ? 2 : Math.abs(ry) > Math.abs(rx) ? 1 : 0;
    const directionM = m === 0 ? rx : m === 1 ? ry : rz;
    const pointM = view[m] * x + view[m + 3] * y + view[m + 6];
    const sx = (step[0] = rx / directionM);
    const sy = (step[1] = ry / directionM);
    const sz = (step[2] = rz / directionM);
    origin[0] = view[0] * x + view[3] * y + view[6] - pointM * sx;
    origin[1] = view[1] * x + view[4] * y + view[7] - pointM * sy;
    origin[2] = view[2] * x + view[5] * y + view[8] - pointM * sz;
    const left = view[18] * sx + view[21] * sy + view[24] * sz;
    const back = view[19] * sx + view[22] * sy + view[25] * sz;
    const up = view[20] * sx + view[23] * sy + view[26] * sz;
    this.m = m;
    this.from = pointM + directionM * view[directionM > 0 ? 27 : 28];
    this.to = pointM + directionM * view[directionM > 0 ? 28 : 27];
    this.stepMm = Math.sqrt(left * left + back * back + up * up);
  }

  /** Sets `enter` and `leave`, and tells whether the ray's line meets the brick's hull. */
  clip(brick: Brick): boolean {
    this.clipToBox(brick);
    this.enterSlab = this.leaveSlab = 0;
    for (let at = 0; at < brick.hull.length && this.enter < this.leave; at += 4) this.clipToSlab(brick.hull, at);
    return this.enter < this.leave;
  }

  /**
   * `clip` with only the two slabs that bounded the last ray. For its neighbour they are nearly always the right ones,
   * and wrong ones only let in more zeros.
   */
  clipLikeLast(brick: Brick): boolean {
    const { enterSlab, leaveSlab } = this;
    this.clipToBox(brick);
    this.clipToSlab(brick.hull, enterSlab);
    this.clipToSlab(brick.hull, leaveSlab);
    return this.enter < this.leave;
  }

  private clipToBox({ low, high }: Brick): void {
    const { origin, step } = this;
    let enter = -Infinity;
    let leave = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const perStep = reciprocal(step[axis]);
      const near = ((perStep > 0 ? low : high)[axis] - origin[axis]) * perStep;
      const far = ((perStep > 0 ? high : low)[axis] - origin[axis]) * perStep;
      if (near > enter) enter = near;
      if (far < leave) leave = far;
    }
    this.enter = enter;
    this.leave = leave;
  }

  private clipToSlab(hull: Hull, at: number): void {
    const { origin, step } = this;
    const perSlab = reciprocal(hull[at] * step[0] + hull[at + 1] * step[1] + hull[at + 2] * step[2]);
    const gap = hull[at + 3] - (hull[at] * origin[0] + hull[at + 1] * origin[1] + hull[at + 2] * origin[2]);
    const near = gap * perSlab - Math.abs(perSlab);
    const far = gap * perSlab + Math.abs(perSlab);
    if (near > this.enter) {
      this.enter = near;
      this.enterSlab = at;
    }
    if (far < this.leave) {
      this.leave = far;
      this.leaveSlab = at;
    }
  }
}
