import { cage } from './cage.js';
import type { Canvas } from './canvas.js';
import { merge, ovoid, profile } from './shapes.js';
import { drawSolid } from './solids.js';
import { spineY } from './spine.js';
import { drawTubes } from './tubes.js';

export const BLOOD_HU = 45;

function heart(x: number, y: number, z: number): number {
  // The ventricles point left, forward and down.
  const dx = x - 30;
  const dy = y + 38;
  const dz = z + 52;
  const long = 0.76 * dx - 0.42 * dy - 0.5 * dz;
  const ventricles = ovoid(long, 0.48 * dx + 0.88 * dy, 0.44 * dx - 0.24 * dy + 0.87 * dz, 66, 43, 43);
  const rightAtrium = ovoid(x + 17, y + 28, z + 42, 28, 33, 42);
  const leftAtrium = ovoid(x - 8, y - 2, z + 14, 32, 24, 28);
  const outflow = ovoid(x - 18, y + 34, z - 2, 22, 24, 40);
  return merge(merge(ventricles, rightAtrium, 12), merge(leftAtrium, outflow, 10), 16);
}

const coreWidth = profile(20, 20, 18, 14, 14, 19, 22, 27, 30);
const coreDepth = profile(50, 50, 50, 50, 50, 46, 50, 60, 60);

/** The fat and the soft tissue between the lungs, from the sternum to behind the spine. */
export function mediastinum(x: number, y: number, z: number): number {
  const behind = y - spineY(z);
  const spine = ovoid(x, behind > 0 ? behind * 0.1 : behind, 0, 19 + Math.max(0, behind) * 0.25, 19, 50);
  const core = ovoid(x, y + 6, 0, coreWidth(z), coreDepth(z), 50);
  const septum = Math.abs(x - 3 + z / 25) - 2;
  return merge(merge(merge(spine, core, 8), septum, 14), heart(x, y, z) - 2, 12);
}

export function drawMediastinum(canvas: Canvas): void {
  const distance = (x: number, y: number, z: number): number => Math.max(mediastinum(x, y, z), cage(x, y, z) - 6);
  drawSolid(
    canvas,
    { hu: -15 },
    {
      distance,
      box: [
        [-60, -105, -150],
        [100, 105, 150],
      ],
    },
  );
  drawSolid(
    canvas,
    { hu: BLOOD_HU, name: 'heart' },
    {
      distance: heart,
      box: [
        [-50, -95, -112],
        [95, 32, 48],
      ],
    },
  );

  drawTubes(canvas, { hu: BLOOD_HU, name: 'superior vena cava' }, [
    [
      [-24, -20, -6, 11],
      [-24, -14, 40, 10],
      [-22, -12, 80, 9],
      [-25, -14, 112, 7],
      [-38, -12, 138, 6],
    ],
  ]);
  drawTubes(canvas, { hu: BLOOD_HU, name: 'inferior vena cava' }, [
    [
      [-24, -2, -55, 12],
      [-26, 4, -100, 12],
    ],
  ]);
  drawTubes(canvas, { hu: BLOOD_HU, name: 'pulmonary arteries' }, [
    [
      [18, -40, 8, 14],
      [23, -22, 30, 13],
      [33, 4, 38, 11],
      [46, 22, 33, 9],
      [54, 30, 14, 7],
    ],
    [
      [20, -18, 26, 11],
      [-4, -2, 22, 10],
      [-30, 2, 17, 9],
      [-46, 8, 6, 7.5],
      [-53, 15, -12, 6.5],
    ],
  ]);
  drawTubes(canvas, { hu: BLOOD_HU + 5, name: 'aorta' }, [
    [
      [2, -26, -10, 15],
      [-11, -32, 24, 15],
      [-4, -26, 58, 14.5],
      [16, -4, 76, 13.5],
      [24, 24, 73, 13.5],
      [25, 42, 46, 12.5],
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

export function drawAirways(canvas: Canvas): void {
  const air = { hu: -1000, shellHu: 50, shellMm: 1.5 };
  drawTubes(canvas, { ...air, name: 'trachea and bronchi' }, [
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
