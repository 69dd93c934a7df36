import { addScaled, length, normalize, scale, subtract, type Vec3 } from '../../core/vec.js';
import { diaphragm } from './abdomen.js';
import { cage } from './cage.js';
import { coverage, paintOf, hashNoise, type VoxelCanvas } from './raster.js';
import { BLOOD_HU, mediastinum } from './mediastinum.js';
import { lerp, SIDES, catmullRom } from './shapes.js';
import { drawSolid } from './solids.js';
import { traceTubes, type Knot } from './tubes.js';

const LUNG_HU = -845;
/** Each vessel tree has one terminal branch in each cube of lung this wide. */
const TERMINAL_SPACING_MM = 12;
const TERMINAL_RADIUS_MM = 0.6;

/** Where the vessels of each lobe leave the hilum. Arteries fan from high up, and veins run to the left atrium. */
const ROOTS: Record<'right' | 'left', Record<'arteries' | 'veins', Vec3[]>> = {
  right: {
    arteries: [
      [-34, 2, 26],
      [-46, 6, 6],
      [-56, 16, -14],
    ],
    veins: [
      [-32, -6, 4],
      [-30, -6, -8],
      [-26, 12, -26],
    ],
  },
  left: {
    arteries: [
      [42, 14, 38],
      [51, 22, 24],
      [56, 31, 8],
    ],
    veins: [
      [36, -2, 12],
      [36, -2, 2],
      [32, 16, -18],
    ],
  },
};

/** 0 for the upper lobe, 1 for the middle lobe or the lingula, 2 for the lower lobe. */
const lobeOf = ([, y, z]: Vec3): number => (z < 1.15 * y - 12 ? 2 : z < 18 ? 1 : 0);

function terminalsOf(sign: number, seed: number): Vec3[] {
  const terminals: Vec3[] = [];
  const jitter = (n: number): number => n + 0.5 * TERMINAL_SPACING_MM * hashNoise(seed++);
  for (let z = -150; z < 140; z += TERMINAL_SPACING_MM) {
    for (let y = -90; y < 95; y += TERMINAL_SPACING_MM) {
      for (let x = 10; x < 140; x += TERMINAL_SPACING_MM) {
        const at: Vec3 = [sign * jitter(x), jitter(y), jitter(z)];
        if (cage(...at) < -4 && diaphragm(...at) > -6 && mediastinum(...at) > 2) terminals.push(at);
      }
    }
  }
  return terminals;
}

function centroidOf(points: Vec3[]): Vec3 {
  let [x, y, z] = [0, 0, 0];
  for (const point of points) {
    x += point[0];
    y += point[1];
    z += point[2];
  }
  return scale([x, y, z], 1 / points.length);
}

/** Cuts a cloud in two, across its widest spread as seen from `from`, so that both halves fan out from there. */
function divide(points: Vec3[], from: Vec3, middle: Vec3): Vec3[][] {
  const [hx, hy, hz] = normalize(subtract(middle, from));
  let [wx, wy, wz, widest] = [0, 0, 0, 0];
  for (const point of points) {
    const x = point[0] - middle[0];
    const y = point[1] - middle[1];
    const z = point[2] - middle[2];
    const along = 0.88 * (x * hx + y * hy + z * hz);
    const spread = x * x + y * y + z * z - along * along;
    if (spread <= widest) continue;
    widest = spread;
    wx = x - along * hx;
    wy = y - along * hy;
    wz = z - along * hz;
  }
  const cut = middle[0] * wx + middle[1] * wy + middle[2] * wz;
  const halves: Vec3[][] = [[], []];
  for (const point of points) halves[+(point[0] * wx + point[1] * wy + point[2] * wz > cut)].push(point);
  return halves;
}

/** After Murray's law: the radius goes with about the cube root of the lung that a vessel serves. */
const radiusFor = (terminals: number): number => TERMINAL_RADIUS_MM * terminals ** 0.385;

const knot = (at: Vec3, radius: number): Knot => [at[0], at[1], at[2], radius];

/** Grows a vessel part of the way towards the terminals that it serves, and forks it there. */
function branch(tubes: Knot[][], terminals: Vec3[], from: Vec3, heading: Vec3, share: number): void {
  const middle = centroidOf(terminals);
  const to = lerp(from, middle, terminals.length > 1 ? share : 1);
  const span = length(subtract(to, from));
  const radius = radiusFor(terminals.length);
  // It leaves along its parent's heading and then bends, with a little wander.
  const wander: Vec3 = [hashNoise(tubes.length), hashNoise(tubes.length + 1e5), hashNoise(tubes.length + 2e5)];
  const bend = addScaled(addScaled(lerp(from, to, 0.4), heading, 0.13 * span), wander, 0.06 * span);
  const knots = [knot(from, 1.12 * radius), knot(bend, radius), knot(to, 0.92 * radius)];
  tubes.push(span > 14 ? catmullRom(knots, 2) : knots);
  if (terminals.length < 2) return;
  const onward = normalize(subtract(to, from));
  for (const half of divide(terminals, to, middle))
    branch(tubes, half, to, onward, 0.36 + 0.1 * hashNoise(tubes.length));
}

export function drawLungs(raster: VoxelCanvas): void {
  for (const { sign, side } of SIDES) {
    const distance = (x: number, y: number, z: number): number =>
      // Each reaches into its neighbours, which are drawn over it.
      Math.max(cage(x, y, z), -sign * (x - 3 + z / 25), -diaphragm(x, y, z) - 8);
    drawSolid(
      raster,
      { hu: LUNG_HU, name: `${side} lung` },
      {
        distance,
        box: [
          [-12 * sign, -100, -195],
          [145 * sign, 100, 145],
        ],
      },
    );
  }

  const { hu, labels } = raster;
  for (const [index, kind] of (['veins', 'arteries'] as const).entries()) {
    const tubes: Knot[][] = [];
    for (const { sign, side } of SIDES) {
      const terminals = terminalsOf(sign, 1e6 * (4 * index + sign + 2));
      ROOTS[side][kind].forEach((root, lobe) => {
        branch(
          tubes,
          terminals.filter((terminal) => lobeOf(terminal) === lobe),
          root,
          [0.7 * sign, 0, 0],
          0.16,
        );
      });
    }
    const { label } = paintOf(raster, { hu: BLOOD_HU, name: `pulmonary ${kind}` });
    traceTubes(raster, tubes, (voxel, distance) => {
      if (!labels[voxel]) return;
      hu[voxel] += (BLOOD_HU - hu[voxel]) * coverage(distance + 0.2);
      if (distance < -0.2) labels[voxel] = label;
    });
  }
}
