import { add, addScaled, scale, type Vec3 } from '../../core/vec.js';
import { onCage } from './cage.js';
import { blend, paintOf, NX, NY, hashNoise, VOXEL_MM, type VoxelCanvas } from './raster.js';
import { SIDES, catmullRom } from './shapes.js';
import { spineY, thoracicLevel } from './spine.js';
import { drawTubes, mirrorTubes, traceTubes, type Knot } from './tubes.js';

// From the second rib to the twelfth.
/** How far each falls from the spine to its front end. */
const FALL_MM = [64, 76, 85, 93, 99, 103, 103, 100, 96, 66, 40];
/** How far round the chest each reaches. */
const END_DEGREES = [166, 166, 163, 160, 155, 147, 136, 124, 110, 76, 42];
const HALF_HEIGHT_MM = [5, 5.2, 5.5, 5.8, 6.2, 6.4, 6.5, 6.4, 6, 5, 4.4];
/** Where the cartilages of the first seven meet the sternum: y and z. */
const JOINTS = [
  [-46, 88],
  [-64, 56],
  [-76, 28],
  [-84, 3],
  [-90, -20],
  [-93, -38],
  [-95, -50],
];

const FIRST_RIB = [
  [14, 22, 143, 4.5, 0, 0, 0],
  [33, 36, 147, 4.5, 0, 0, 0.2],
  [60, 24, 140, 6, 0.5, 0, 0.7],
  [73, -3, 124, 7, 0.7, 0, 0.8],
  [63, -27, 106, 7, 0.5, -0.6, 0.7],
  [44, -41, 94, 7, 0.2, -0.7, 0.4],
];

function ribOf(n: number, sign: number): Knot[] {
  if (n === 1) return FIRST_RIB;
  // No two ribs of a real chest are mirror images.
  const jitter = (field: number): number => hashNoise(1000 * field + 40 * n + sign + 7);
  const level = thoracicLevel(n);
  const top = level + 4 + jitter(0);
  const fall = FALL_MM[n - 2] + 2.5 * jitter(1);
  const end = (END_DEGREES[n - 2] * Math.PI) / 180;
  const count = Math.ceil(end / 0.36);
  const shaft = Array.from({ length: count + 1 }, (_, i) => {
    const angle = 0.2 + ((end - 0.2) * i) / count;
    const along = angle / end;
    // From the spine a rib first rises a little, and only then falls.
    const arch = 0.11 * fall * Math.exp(-(((along - 0.13) / 0.2) ** 2));
    const { point, normal } = onCage(
      angle,
      top - fall * (0.75 * along + (0.25 * (1 - Math.cos(angle))) / (1 - Math.cos(end))) + arch,
    );
    const height = HALF_HEIGHT_MM[n - 2] * (n > 10 ? 1 - 0.4 * along : 0.95 + 0.1 * along + 0.05 * jitter(i + 2));
    return [...addScaled(point, normal, 3.4), height, ...scale(normal, 0.6 + 0.9 * along)];
  });
  const head = [16, spineY(level) + 11, level + 4, 4.4, 0.2, 0.2, 0];
  const neck = [35, 0.32 * spineY(level) + 0.68 * shaft[0][1], top + 0.05 * fall, 4.6, 0.3, 0.6, 0];
  return [head, neck, ...shaft];
}

/** The cortex thins from back to front, which is why the posterior ribs stand out on a film. */
function drawRib(raster: VoxelCanvas, name: string, knots: Knot[]): void {
  const paint = paintOf(raster, { name, hu: 0, grainHu: 130, shellMm: 1.1 });
  traceTubes(raster, [catmullRom(knots, 3)], (voxel, distance) => {
    const backward = (((voxel / NX) | 0) % NY) / NY;
    const outward = Math.min(1, Math.abs((voxel % NX) - NX / 2) * (VOXEL_MM / 80));
    paint.hu = (60 + 240 * backward * outward) | 0;
    paint.shellHu = (400 + 950 * backward * outward) | 0;
    blend(raster, paint, voxel, distance);
  });
}

export function drawRibs(raster: VoxelCanvas): void {
  for (const { sign, side } of SIDES) {
    const ribs = Array.from({ length: 12 }, (_, i) => ribOf(i + 1, sign));
    const cartilages = ribs.slice(0, 10).map((rib, i) => {
      const [x, y, z] = rib.at(-1)!;
      // The false ribs join the cartilage above them.
      const [toX, toY, toZ] = i < 7 ? [14, ...JOINTS[i]] : add(ribs[i - 1].at(-1)!.slice(0, 3) as Vec3, [-14, -10, 0]);
      return [
        [x, y, z, 5],
        [0.6 * x + 0.4 * toX, 0.4 * y + 0.6 * toY - 2, 0.8 * z + 0.2 * toZ - 2, 4.5],
        [toX, toY, toZ, 4],
      ];
    });
    drawTubes(raster, { hu: 70, name: 'costal cartilages' }, mirrorTubes(sign, cartilages), 2);
    ribs.forEach((rib, i) => {
      drawRib(raster, `${side} rib ${i + 1}`, mirrorTubes(sign, [rib])[0]);
    });
  }
  drawTubes(raster, { hu: 150, grainHu: 90, shellHu: 520, shellMm: 1.1, name: 'sternum' }, [
    [
      [-9, -46, 88, 15, 0, 1.1, -0.5],
      [-2, -60, 65, 12, 0, 1, -0.5],
    ],
    [
      [9, -46, 88, 15, 0, 1.1, -0.5],
      [2, -60, 65, 12, 0, 1, -0.5],
    ],
    [
      [0, -69, 46, 12, 0, 1.2, -0.5],
      [0, -83, 6, 14, 0, 1.6, -0.4],
      [0, -93, -36, 15, 0, 1.8, -0.3],
      [0, -96, -56, 8, 0, 1.2, 0],
      [0, -97, -76, 4, 0, 0.6, 0],
    ],
  ]);
}
