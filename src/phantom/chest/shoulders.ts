import { clamp } from '../../core/math.js';
import type { Vec3 } from '../../core/vec.js';
import { ARM } from './body.js';
import type { VoxelCanvas } from './raster.js';
import { smoothUnion, norm, SIDES, triangle } from './shapes.js';
import { drawSolid } from './solids.js';
import { drawTubes, mirrorTubes } from './tubes.js';

// All for the left side. The shoulders are rolled forward, as for a chest film, which draws the blades off the lungs.
const CLAVICLE = [
  [20, -38, 104, 10.5, 0, 0.2, 0],
  [40, -43, 109, 7.2, 0, 0, 0],
  [70, -38, 115, 5.8, 0, 0, 0],
  [102, -16, 128, 5.8, 0, 0, 0.1],
  [128, 2, 138, 8, 0, 0, 0.6],
  [151, 5, 140, 9, 0, 0, 0.8],
];
const UPPER_ANGLE: Vec3 = [88, 66, 132];
const LOWER_ANGLE: Vec3 = [116, 76, -20];
const NECK: Vec3 = [138, 26, 102];
const SCAPULA_RIDGES = {
  outerBorder: [
    [...NECK, 9],
    [132, 42, 74, 6],
    [127, 62, 22, 4.4],
    [...LOWER_ANGLE, 4],
  ],
  innerBorder: [
    [...LOWER_ANGLE, 3],
    [101, 78, 28, 1.8],
    [88, 76, 92, 2],
    [...UPPER_ANGLE, 1.8],
  ],
  glenoid: [
    [143, 21, 97, 14, 1.3, -0.7, 0],
    [142, 21, 109, 11, 1.1, -0.6, 0],
  ],
  spine: [
    [95, 77, 102, 3, 0, 0, 0.3],
    [126, 58, 117, 8, 0, 0, 1.4],
    [156, 38, 134, 8, 0, 0, 1],
    [172, 14, 138, 12, 0.4, 0, 1.5],
  ],
  coracoid: [
    [136, 18, 113, 6],
    [133, 2, 120, 5],
    [143, -14, 113, 4.5],
  ],
};

/** The head and the greater tubercle, on a shaft that follows the arm. */
function humerus(x: number, y: number, z: number): number {
  const along = clamp(ARM[0] * (x - 176) + ARM[1] * (y - 8) + ARM[2] * (z - 104), 0, 200);
  const axis = norm(x - 176 - ARM[0] * along, y - 8 - ARM[1] * along, z - 104 - ARM[2] * along);
  const shaft = axis - 10 - 8 / (1 + (along / 24) ** 2);
  const tubercle = norm(x - 187, y - 5, z - 111) - 12;
  return smoothUnion(smoothUnion(norm(x - 170, y - 8, z - 106) - 22, tubercle, 3), shaft, 4);
}

/** How far the blade bellies out behind its corners, to follow the ribs. */
const bow = (x: number, z: number): number => 8 * Math.exp(-(((x - 112) / 22) ** 2) - ((z - 65) / 55) ** 2);

export function drawShoulders(raster: VoxelCanvas): void {
  const blade = triangle([UPPER_ANGLE, LOWER_ANGLE, NECK]);
  for (const { sign, side } of SIDES) {
    const rise = 1.5 * sign;
    const bone = { hu: 220, grainHu: 110, shellHu: 750, shellMm: 1.3 };
    drawSolid(
      raster,
      { hu: 560, name: `${side} scapula` },
      {
        distance: (x, y, z) => blade(sign * x, y - bow(sign * x, z), z - rise) - 1.1,
        box: [
          [84 * sign, 20, -24],
          [144 * sign, 86, 138],
        ],
        fine: true,
      },
    );
    drawTubes(
      raster,
      { ...bone, shellHu: 620, name: `${side} scapula` },
      mirrorTubes(sign, Object.values(SCAPULA_RIDGES), rise),
    );
    drawTubes(
      raster,
      { ...bone, shellHu: 950, shellMm: 1.8, name: `${side} clavicle` },
      mirrorTubes(sign, [CLAVICLE], rise),
    );

    const name = `${side} humerus`;
    drawSolid(
      raster,
      { ...bone, hu: 270, grainHu: 120, shellHu: 850, shellMm: 1.1, name },
      {
        distance: (x, y, z) => humerus(sign * x, y, z - rise),
        box: [
          [145 * sign, -18, 45],
          [216 * sign, 34, 132],
        ],
        fine: true,
      },
    );
  }
}
