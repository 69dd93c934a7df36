import { affineOf, type Vec3 } from '../core/vec.js';

/** The phantom's cube, [−1, 1]³ in the literature, is ±128 mm here: the size of a head, and an exact scaling. */
export const HALF_WIDTH_MM = 128;

export interface Ellipsoid {
  /** What it adds to the density, in tenths: whole numbers, so that 1 − 0.8 − 0.2 is exactly 0. */
  tenths: number;
  /** The affine map that takes it, in millimetres, to the unit ball. */
  worldToBall: number[];
}

// The modified 3D Shepp-Logan phantom of Schabel's phantom3d: tenths, half axes, centre, and φ + ψ in degrees.
const TABLE: [number, Vec3, Vec3, number][] = [
  [10, [0.69, 0.92, 0.81], [0, 0, 0], 0],
  [-8, [0.6624, 0.874, 0.78], [0, -0.0184, 0], 0],
  [-2, [0.11, 0.31, 0.22], [0.22, 0, 0], -8],
  [-2, [0.16, 0.41, 0.28], [-0.22, 0, 0], 28],
  [1, [0.21, 0.25, 0.41], [0, 0.35, -0.15], 0],
  [1, [0.046, 0.046, 0.05], [0, 0.1, 0.25], 0],
  [1, [0.046, 0.046, 0.05], [0, -0.1, 0.25], 0],
  [1, [0.046, 0.023, 0.05], [-0.08, -0.605, 0], 0],
  [1, [0.023, 0.023, 0.02], [0, -0.606, 0], 0],
  [1, [0.023, 0.046, 0.02], [0.06, -0.605, 0], 0],
];

/** As in phantom3d, a point is turned about z first, and the centre is subtracted afterwards. */
export function sheppLoganEllipsoids(): Ellipsoid[] {
  return TABLE.map(([tenths, halfAxes, center, degrees]) => {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const [a, b, c] = halfAxes.map((half) => half * HALF_WIDTH_MM);
    const origin = center.map((at, axis) => -at / halfAxes[axis]) as Vec3;
    return { tenths, worldToBall: affineOf([cos / a, -sin / b, 0], [sin / a, cos / b, 0], [0, 0, 1 / c], origin) };
  });
}

/** The `indexToWorld` of size³ voxels that fill the phantom's cube. */
export function phantomIndexToWorld(size: number): number[] {
  const step = (2 * HALF_WIDTH_MM) / size;
  const first = step / 2 - HALF_WIDTH_MM;
  return affineOf([step, 0, 0], [0, step, 0], [0, 0, step], [first, first, first]);
}
