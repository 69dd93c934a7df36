import { clamp } from '../../core/math.js';
import type { VoxelCanvas } from './raster.js';
import { smoothUnion, norm, ellipsoidDistance, profile } from './shapes.js';
import { drawSolid, type Solid } from './solids.js';
import { drawTubes, mirrorTubes, type Knot } from './tubes.js';

/** The line through the middle of the vertebral bodies: the kyphosis, and a slight sway. */
export const spineY = profile(24, 35, 47, 55, 56, 51, 37, 14, 0);
const spineX = profile(1.5, 1.5, 0.5, -1, -1.5, -1, 0, 0.5, 0);
const halfWidth = profile(22, 21, 19, 17, 15, 14, 14, 14, 12);
const halfDepth = profile(17, 16.5, 16, 15, 14, 12.5, 10.5, 8.5, 8);

const NAMES = 'C6 C7 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12 L1 L2'.split(' ');
/** The height of the middle of each, with one more at each end. */
const LEVELS = [192, 175, 158, 140, 120, 99, 77, 54.5, 31.5, 7.5, -17.5, -43.5, -70.5, -99, -129, -162, -197, -233];

export const thoracicLevel = (n: number): number => LEVELS[n + 2];

/** The cosine and sine of the spine's lean at a height. */
function leanAt(z: number): [number, number] {
  const angle = Math.atan((spineY(z + 8) - spineY(z - 8)) / 16);
  return [Math.cos(angle), Math.sin(angle)];
}

/** A body or a disc: a drum across the spine, narrower at the waist and with hollow ends by these many millimetres. */
function drum(level: number, halfHeight: number, waist: number, hollow: number): Solid {
  const [cx, cy, rx, ry] = [spineX, spineY, halfWidth, halfDepth].map((along) => along(level));
  const [cos, sin] = leanAt(level);
  const reach = halfHeight + ry * Math.abs(sin) + 1;
  return {
    distance(x, y, z) {
      const back = (y - cy) * cos - (z - level) * sin;
      const up = (y - cy) * sin + (z - level) * cos;
      const side = ellipsoidDistance(x - cx, back, 0, rx, ry, ry) + waist * (1 - Math.min(1, (up / halfHeight) ** 2));
      const end = Math.abs(up) - halfHeight + hollow * Math.max(0, 1 - norm((x - cx) / rx, back / ry) ** 2);
      return -smoothUnion(-side, -Math.max(end, back - 0.85 * ry), 2);
    },
    box: [
      [cx - rx, cy - ry - 5, level - reach],
      [cx + rx, cy + ry + 5, level + reach],
    ],
    fine: true,
  };
}

/** Pedicles, laminae and processes, as tubes measured from the back of the body. */
function arch(level: number, pitch: number): Knot[][] {
  const lumbar = clamp((-70 - level) / 80, 0, 1);
  const x = 9.5 + 3.5 * lumbar + 2.5 * clamp((level - 90) / 50, 0, 1);
  const droop = 8 + 20 * clamp(1 - Math.abs(level - 10) / 150, 0, 1);
  const size = pitch / 24;
  const wing = (level < -85 && level > -145) || level > 150 ? 22 : 29;
  const half = [
    [
      [x, -3, 3, 5.5 * size, 0.8, 0, 0],
      [x + 0.5, 10, 3, 5.2 * size, 0.8, 0, 0],
    ],
    [
      [x, 12, 1, 6.5 * size, 0.7, 0.9, 0],
      [1, 19, -4, 7 * size, 0.7, 0.9, 0],
    ],
    [
      [x + 1, 10, 0.55 * pitch, 3.6],
      [x + 1, 13, -0.55 * pitch, 3.8],
    ],
    [
      [x + 2, 12, 3, 4.8],
      [wing, 25 - 10 * lumbar, 5, 4.4 - lumbar],
    ],
  ];
  const spinous = [
    [0, 19, -4, 6 * size, 1, 0, 0],
    [0, 32, -4 - 0.5 * droop, 5 * size + 2 * lumbar, 1, 0, 0],
    [0, 43, -4 - droop, 4.5 * size + 3 * lumbar, 0.5, 0, 0],
  ];
  const [cos, sin] = leanAt(level);
  return [...half, ...mirrorTubes(-1, half), spinous].map((knots) =>
    knots.map(([x, y, z, ...rest]) => {
      const back = y + 0.85 * halfDepth(level);
      return [x + spineX(level), spineY(level) + back * cos + z * sin, level - back * sin + z * cos, ...rest];
    }),
  );
}

export function drawSpine(raster: VoxelCanvas): void {
  NAMES.forEach((vertebra, i) => {
    const [above, level, below] = LEVELS.slice(i, i + 3);
    const pitch = (above - below) / 2 / leanAt(level)[0];
    const name = `vertebra ${vertebra}`;
    drawSolid(raster, { hu: 80, name: 'intervertebral discs' }, drum((level + below) / 2, 0.17 * pitch, 0, 0));
    drawTubes(raster, { name, hu: 200, grainHu: 130, shellHu: 700, shellMm: 1.1 }, arch(level, pitch));
    drawSolid(raster, { name, hu: 270, grainHu: 170, shellHu: 900, shellMm: 1 }, drum(level, 0.4 * pitch, 2.2, 0.7));
  });
}
