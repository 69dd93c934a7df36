import { cage } from './cage.js';
import { hashNoise, type VoxelCanvas } from './raster.js';
import { smoothUnion, ellipsoidDistance, catmullRom } from './shapes.js';
import { drawSolid, ellipsoid } from './solids.js';
import { drawTubes } from './tubes.js';

/** Negative under the diaphragm. The liver lifts its right dome higher. */
export function diaphragm(x: number, y: number, z: number): number {
  const right = ellipsoidDistance(x + 60, y + 18, Math.max(0, z + 162), 84, 104, 97);
  const left = ellipsoidDistance(x - 63, y + 10, Math.max(0, z + 172), 81, 98, 90);
  // Below the recess, the diaphragm lies against the wall.
  const floor = z + 140 + 0.22 * y;
  // The heart lies on the central tendon.
  const tendon = ellipsoidDistance(x - 10, y + 58, Math.max(0, z + 150), 78, 58, 70);
  return Math.min(smoothUnion(smoothUnion(right, left, 12), tendon, 10), floor);
}

/** The patient stands, so the gas in the stomach lies on a level of fluid. */
const FLUID_LEVEL = -113;

/** Ripples of about a millimetre, for the wall of the gut. */
const folds = (x: number, y: number, z: number): number =>
  Math.sin(0.21 * x + 2 * Math.sin(0.13 * y)) * Math.sin(0.17 * z + 0.11 * y);

export function drawAbdomen(raster: VoxelCanvas): void {
  const belly = (x: number, y: number, z: number): number => Math.max(diaphragm(x, y, z), cage(x, y, z) - 8);
  drawSolid(
    raster,
    { hu: 15 },
    {
      distance: belly,
      box: [
        [-155, -110, -200],
        [155, 105, -55],
      ],
    },
  );

  const liver = (x: number, y: number, z: number): number =>
    -smoothUnion(-Math.max(diaphragm(x, y, z), cage(x, y, z)) - 3, (z + 138 - 0.5 * x - 0.1 * y) * 0.87, 16);
  drawSolid(
    raster,
    { hu: 60, name: 'liver' },
    {
      distance: (x, y, z) => Math.max(liver(x, y, z), x - 35),
      box: [
        [-145, -100, -200],
        [38, 90, -60],
      ],
    },
  );
  drawSolid(raster, { hu: 50, name: 'spleen' }, ellipsoid([98, 26, -158], [26, 32, 36]));

  const stomach = ellipsoid([68, -14, -128], [30, 36, 35]);
  drawSolid(raster, { hu: 20, name: 'stomach' }, stomach);
  drawSolid(
    raster,
    { hu: -990, name: 'stomach' },
    {
      distance: (x, y, z) =>
        -smoothUnion(-stomach.distance(x, y, z) - 3 - 0.1 * (68 - x) - folds(x, y, z), z - FLUID_LEVEL, 5),
      box: [
        [30, -53, FLUID_LEVEL],
        [102, 21, -90],
      ],
      fine: true,
    },
  );

  // The gas at the colon's splenic flexure, in pouches.
  const course = catmullRom(
    [
      [48, -66, -196],
      [84, -52, -176],
      [108, -30, -160],
      [118, -8, -190],
    ],
    5,
  );
  const pouches = course.map(([x, y, z], i) => {
    const [dx, dy, dz, size] = [1, 2, 3, 4].map((field) => hashNoise(100 * field + i));
    return [
      [x - 5 * dx, y - 6 * dy, z - 7 * dz, 6.5 + 3 * size],
      [x + 6 * dx, y + 6 * dy, z + 7 * dz, 6 - 2 * size],
    ];
  });
  drawTubes(raster, { hu: -560, grainHu: 200, name: 'colon' }, pouches);
}
