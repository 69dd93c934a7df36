import { diaphragm } from './abdomen.js';
import { cage } from './cage.js';
import type { VoxelCanvas } from './raster.js';
import { smoothUnion, ellipsoidDistance, profile } from './shapes.js';
import { drawSolid } from './solids.js';
import { spineY } from './spine.js';
import { drawTubes } from './tubes.js';

export const BLOOD_HU = 45;

function heart(x: number, y: number, z: number): number {
  // The ventricles point left, forward and down.
  const dx = x - 30;
  const dy = y + 43;
  const dz = z + 56;
  const long = 0.76 * dx - 0.42 * dy - 0.5 * dz;
  const ventricles = ellipsoidDistance(long, 0.48 * dx + 0.88 * dy, 0.44 * dx - 0.24 * dy + 0.87 * dz, 67, 46, 45);
  const rightAtrium = ellipsoidDistance(x + 16, y + 28, z + 46, 28, 36, 46);
  const leftAtrium = ellipsoidDistance(x - 12, y + 2, z + 24, 38, 28, 38);
  const outflow = ellipsoidDistance(x - 20, y + 36, z + 6, 25, 30, 46);
  const leftVentricle = ellipsoidDistance(x - 42, y + 20, z + 58, 42, 38, 40);
  return smoothUnion(
    smoothUnion(smoothUnion(ventricles, leftVentricle, 4), rightAtrium, 12),
    smoothUnion(leftAtrium, outflow, 10),
    16,
  );
}

const coreWidth = profile(20, 20, 18, 15, 15, 20, 21, 25, 30);
const coreDepth = profile(50, 50, 50, 50, 50, 44, 46, 56, 60);

/** The fat and the soft tissue between the lungs, from the sternum to behind the spine. */
export function mediastinum(x: number, y: number, z: number): number {
  const behind = y - spineY(z);
  const spine = ellipsoidDistance(x, behind > 0 ? behind * 0.1 : behind, 0, 17 + Math.max(0, behind) * 0.42, 19, 50);
  const core = ellipsoidDistance(x, y + 4, 0, coreWidth(z), coreDepth(z), 50);
  const septum = Math.abs(x - 3 + z / 25) - 2;
  const underArch = ellipsoidDistance(x - 14, y - 4, z - 48, 17, 50, 40);
  const aroundVein = ellipsoidDistance(x + 15, y + 12, z - 40, 16, 26, 75);
  const middle = smoothUnion(smoothUnion(smoothUnion(spine, core, 8), septum, 14), Math.min(underArch, aroundVein), 8);
  // It flares into the neck, which rounds each apex.
  return smoothUnion(smoothUnion(middle, heart(x, y, z) - 2, 12), 4 - cage(x, y, z) + Math.max(0, 125 - z), 26);
}

export function drawMediastinum(raster: VoxelCanvas): void {
  const distance = (x: number, y: number, z: number): number =>
    Math.max(mediastinum(x, y, z), cage(x, y, z) - 6, -diaphragm(x, y, z) - 3);
  drawSolid(
    raster,
    { hu: -15 },
    {
      distance,
      box: [
        [-100, -105, -150],
        [105, 105, 150],
      ],
    },
  );
  drawSolid(
    raster,
    { hu: BLOOD_HU, name: 'heart' },
    {
      distance: (x, y, z) => Math.max(heart(x, y, z), -diaphragm(x, y, z) - 2, cage(x, y, z)),
      box: [
        [-50, -100, -120],
        [98, 32, 48],
      ],
    },
  );

  drawTubes(raster, { hu: BLOOD_HU, name: 'superior vena cava' }, [
    [
      [-24, -20, -6, 11],
      [-24, -14, 40, 10],
      [-22, -12, 80, 9],
      [-25, -14, 112, 7],
      [-38, -12, 138, 6],
    ],
  ]);
  drawTubes(raster, { hu: BLOOD_HU, name: 'inferior vena cava' }, [
    [
      [-24, -2, -55, 12],
      [-26, 4, -100, 12],
    ],
  ]);
  drawTubes(raster, { hu: BLOOD_HU, name: 'pulmonary arteries' }, [
    [
      [18, -40, 8, 14],
      [23, -22, 30, 13],
      [32, 4, 35, 11.5],
      [46, 20, 30, 10],
      [55, 30, 12, 8],
      [59, 36, -8, 6],
    ],
    [
      [20, -18, 26, 11],
      [-4, -2, 22, 10],
      [-30, 2, 17, 10.5],
      [-47, 7, 7, 9],
      [-55, 14, -10, 7.5],
      [-59, 21, -28, 6],
    ],
  ]);
  drawTubes(raster, { hu: BLOOD_HU + 5, name: 'aorta' }, [
    [
      [2, -26, -10, 15],
      [-11, -32, 24, 15],
      [-4, -26, 58, 14.5],
      [17, -4, 72, 13.5],
      [25, 22, 70, 14],
      [24, 42, 44, 12.5],
      [22, 42, 0, 12],
      [18, 34, -60, 11.5],
      [10, 16, -130, 11],
      [5, 0, -200, 10],
    ],
    [
      [19, 8, 82, 6],
      [20, 8, 110, 5],
      [32, 4, 138, 4.5],
    ],
  ]);
}

export function drawAirways(raster: VoxelCanvas): void {
  const air = { hu: -1000, shellHu: 50, shellMm: 1.5 };
  drawTubes(raster, { ...air, name: 'trachea and bronchi' }, [
    [
      [0, -27, 195, 7],
      [0, -22, 168, 9.5],
      [0, -9, 125, 10],
      [-3, 6, 82, 10],
      [-3, 15, 48, 10],
    ],
    [
      [-3, 15, 48, 9],
      [-22, 19, 27, 8],
      [-34, 23, 2, 6],
      [-43, 30, -24, 4.2],
      [-52, 40, -50, 2.6],
    ],
    [
      [-20, 19, 30, 6],
      [-38, 19, 36, 5],
      [-52, 20, 54, 2.8],
    ],
    [
      [-3, 15, 48, 8],
      [18, 20, 28, 7],
      [38, 20, 14, 6],
      [47, 30, -12, 4.2],
      [56, 42, -40, 2.6],
    ],
    [
      [38, 20, 14, 5.5],
      [52, 10, 22, 4.5],
      [62, 6, 42, 2.8],
    ],
  ]);
}
