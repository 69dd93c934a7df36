import type { Vec3 } from '../../core/vec.js';
import type { Canvas } from './canvas.js';
import { clamp, merge, norm, SIDES, triangle } from './shapes.js';
import { drawSolid } from './solids.js';
import { drawTubes, onSide } from './tubes.js';

// All for the left side. The shoulders are rolled forward, as for a chest film, which draws the blades off the lungs.
const CLAVICLE = [
  [21, -38, 106, 10, 0, 0.2, 0],
  [42, -43, 110, 7, 0, 0, 0],
  [72, -37, 118, 5.8, 0, 0, 0],
  [104, -14, 128, 6, 0, 0, 0.1],
  [130, 2, 135, 8, 0, 0, 0.6],
  [152, 5, 139, 9, 0, 0, 0.9],
];
const UPPER_ANGLE: Vec3 = [92, 66, 126];
const LOWER_ANGLE: Vec3 = [122, 76, -16];
const NECK: Vec3 = [138, 26, 102];
const SCAPULA_RIDGES = {
  outerBorder: [
    [...NECK, 9],
    [134, 42, 70, 5.5],
    [130, 62, 22, 4.2],
    [...LOWER_ANGLE, 4],
  ],
  innerBorder: [
    [...LOWER_ANGLE, 3],
    [107, 78, 30, 1.8],
    [93, 76, 90, 2],
    [...UPPER_ANGLE, 1.8],
  ],
  glenoid: [
    [143, 21, 97, 14, 1.3, -0.7, 0],
    [142, 21, 109, 11, 1.1, -0.6, 0],
  ],
  spine: [
    [95, 77, 102, 3, 0, 0, 0.3],
    [126, 58, 117, 8, 0, 0, 1.4],
    [158, 38, 131, 8, 0, 0, 1],
    [174, 14, 136, 11, 0.4, 0, 1.6],
  ],
  coracoid: [
    [136, 18, 113, 6],
    [133, 2, 120, 5],
    [143, -14, 113, 4.5],
  ],
};

/** The head and the greater tubercle, on a shaft that follows the arm. */
function humerus(x: number, y: number, z: number): number {
  const along = clamp(0.5 * (x - 178) - 0.866 * (z - 100), 0, 200);
  const shaft = norm(x - 178 - 0.5 * along, y - 8, z - 100 + 0.866 * along) - 10.5 - 8 / (1 + (along / 24) ** 2);
  const tubercle = norm(x - 185, y - 6, z - 108) - 13;
  return merge(merge(norm(x - 171, y - 8, z - 103) - 22, tubercle, 4), shaft, 5);
}

export function drawShoulders(canvas: Canvas): void {
  const blade = triangle([UPPER_ANGLE, LOWER_ANGLE, NECK]);
  for (const { sign, side } of SIDES) {
    const rise = 1.5 * sign;
    const bone = { hu: 220, grainHu: 110, shellHu: 750, shellMm: 1.3 };
    drawSolid(
      canvas,
      { hu: 480, name: `${side} scapula` },
      {
        distance: (x, y, z) => blade(sign * x, y, z - rise) - 1.1,
        box: [
          [86 * sign, 20, -22],
          [144 * sign, 82, 132],
        ],
        fine: true,
      },
    );
    drawTubes(
      canvas,
      { ...bone, shellHu: 620, name: `${side} scapula` },
      onSide(sign, Object.values(SCAPULA_RIDGES), rise),
    );
    drawTubes(
      canvas,
      { ...bone, shellHu: 950, shellMm: 1.8, name: `${side} clavicle` },
      onSide(sign, [CLAVICLE], rise),
    );

    const name = `${side} humerus`;
    drawSolid(
      canvas,
      { ...bone, shellHu: 600, shellMm: 1, name },
      {
        distance: (x, y, z) => humerus(sign * x, y, z - rise),
        box: [
          [145 * sign, -18, 5],
          [216 * sign, 34, 130],
        ],
        fine: true,
      },
    );
  }
}
