import { cage } from './cage.js';
import { scatter, type Canvas } from './canvas.js';
import { merge, ovoid, smooth } from './shapes.js';
import { drawSolid, ellipsoid } from './solids.js';
import { drawTubes } from './tubes.js';

/** Negative under the diaphragm. The liver lifts its right dome higher. */
export function diaphragm(x: number, y: number, z: number): number {
  const right = ovoid(x + 56, y + 20, Math.max(0, z + 180), 94, 110, 116);
  const left = ovoid(x - 60, y + 10, Math.max(0, z + 190), 89, 101, 108);
  return merge(right, left, 14);
}

/** The patient stands, so the gas in the stomach lies on a level of fluid. */
const FLUID_LEVEL = -116;

export function drawAbdomen(canvas: Canvas): void {
  const belly = (x: number, y: number, z: number): number => Math.max(diaphragm(x, y, z), cage(x, y, z) - 8);
  drawSolid(
    canvas,
    { hu: -10 },
    {
      distance: belly,
      box: [
        [-155, -110, -200],
        [155, 105, -55],
      ],
    },
  );

  const liver = (x: number, y: number, z: number): number =>
    -merge(-Math.max(diaphragm(x, y, z), cage(x, y, z)) - 3, (z + 138 - 0.5 * x - 0.1 * y) * 0.87, 16);
  drawSolid(
    canvas,
    { hu: 60, name: 'liver' },
    {
      distance: (x, y, z) => Math.max(liver(x, y, z), x - 35),
      box: [
        [-145, -100, -200],
        [38, 90, -60],
      ],
    },
  );
  drawSolid(canvas, { hu: 50, name: 'spleen' }, ellipsoid([98, 26, -158], [26, 32, 36]));

  const stomach = ellipsoid([66, -16, -130], [35, 36, 39]);
  drawSolid(canvas, { hu: 20, name: 'stomach' }, stomach);
  drawSolid(
    canvas,
    { hu: -990, name: 'stomach' },
    {
      distance: (x, y, z) => -merge(-stomach.distance(x, y, z) - 3, z - FLUID_LEVEL, 3),
      box: [
        [30, -53, FLUID_LEVEL],
        [102, 21, -90],
      ],
      fine: true,
    },
  );

  // The gas at the colon's splenic flexure, in pouches.
  const pouches = smooth(
    [
      [62, -62, -186],
      [92, -48, -166],
      [112, -26, -156],
      [118, -10, -182],
    ],
    2,
  ).map(([x, y, z], i) => [
    [x, y, z, 8 + 2 * scatter(i + 1)],
    [x + 5 * scatter(i + 20), y + 4, z + 6 * scatter(i + 40), 8],
  ]);
  drawTubes(canvas, { hu: -750, grainHu: 200, name: 'colon' }, pouches);
}
