import { addScaled, length, subtract, type Vec3 } from '../../core/vec.js';
import { diaphragm } from './abdomen.js';
import { cage } from './cage.js';
import { coverage, inkOf, scatter, type Canvas } from './canvas.js';
import { BLOOD_HU, mediastinum } from './mediastinum.js';
import { between, norm, SIDES, smooth } from './shapes.js';
import { drawSolid } from './solids.js';
import { traceTubes, type Knot } from './tubes.js';

const LUNG_HU = -860;
/** Each tree has one twig in each cube of lung this wide. */
const TWIG_SPACING_MM = 11;
const TWIG_RADIUS_MM = 0.5;

/** Where the vessels of each lobe leave the hilum. Arteries fan from high up, and veins run to the left atrium. */
const ROOTS: Record<'right' | 'left', Record<'arteries' | 'veins', Vec3[]>> = {
  right: {
    arteries: [
      [-34, 2, 26],
      [-46, 6, 6],
      [-53, 15, -12],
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
      [54, 30, 14],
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

function twigsOf(sign: number, seed: number): Vec3[] {
  const twigs: Vec3[] = [];
  const stray = (n: number): number => n + 0.5 * TWIG_SPACING_MM * scatter(seed++);
  for (let z = -150; z < 140; z += TWIG_SPACING_MM) {
    for (let y = -90; y < 95; y += TWIG_SPACING_MM) {
      for (let x = 10; x < 140; x += TWIG_SPACING_MM) {
        const at: Vec3 = [sign * stray(x), stray(y), stray(z)];
        if (cage(...at) < -4 && diaphragm(...at) > -6 && mediastinum(...at) > 2) twigs.push(at);
      }
    }
  }
  return twigs;
}

function middleOf(points: Vec3[]): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  for (const point of points) for (let axis = 0; axis < 3; axis++) sum[axis] += point[axis] / points.length;
  return sum;
}

/** Cuts a cloud in two, across its widest spread as seen from `from`, so that both halves fan out from there. */
function divide(points: Vec3[], from: Vec3, middle: Vec3): Vec3[][] {
  const heading = subtract(middle, from);
  const [hx, hy, hz] = heading.map((n) => n / (length(heading) || 1));
  const offsets = points.map(([x, y, z]) => {
    const along = 0.65 * ((x - middle[0]) * hx + (y - middle[1]) * hy + (z - middle[2]) * hz);
    return [x - middle[0] - along * hx, y - middle[1] - along * hy, z - middle[2] - along * hz];
  });
  let widest = offsets[0];
  for (const offset of offsets)
    if (norm(offset[0], offset[1], offset[2]) > norm(widest[0], widest[1], widest[2])) widest = offset;
  const halves: Vec3[][] = [[], []];
  offsets.forEach(([x, y, z], i) => halves[+(x * widest[0] + y * widest[1] + z * widest[2] > 0)].push(points[i]));
  return halves;
}

/** After Murray's law: the radius goes with about the cube root of the lung that a vessel serves. */
const radiusFor = (twigs: number): number => TWIG_RADIUS_MM * twigs ** 0.37;

/** Grows a vessel part of the way towards the twigs that it serves, and forks it there. */
function branch(tubes: Knot[][], twigs: Vec3[], from: Vec3, heading: Vec3, share: number): void {
  const middle = middleOf(twigs);
  const to = between(from, middle, twigs.length > 1 ? share : 1);
  const span = length(subtract(to, from));
  const radius = radiusFor(twigs.length);
  // It leaves along its parent's heading and then bends, with a little wander.
  const wander = [0, 1, 2].map((axis) => scatter(3 * tubes.length + axis)) as Vec3;
  const bend = addScaled(addScaled(between(from, to, 0.4), heading, 0.13 * span), wander, 0.06 * span);
  const knots = [
    [...from, 1.12 * radius],
    [...bend, radius],
    [...to, 0.92 * radius],
  ];
  tubes.push(span > 14 ? smooth(knots, 2) : knots);
  if (twigs.length < 2) return;
  const onward = subtract(to, from).map((n) => n / (span || 1)) as Vec3;
  for (const half of divide(twigs, to, middle)) branch(tubes, half, to, onward, 0.36 + 0.1 * scatter(tubes.length));
}

export function drawLungs(canvas: Canvas): void {
  for (const { sign, side } of SIDES) {
    const distance = (x: number, y: number, z: number): number =>
      // Each reaches into its neighbours, which are drawn over it.
      Math.max(cage(x, y, z), -sign * (x - 3 + z / 25), -diaphragm(x, y, z) - 8);
    drawSolid(
      canvas,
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

  const { hu, labels } = canvas;
  for (const [index, kind] of (['veins', 'arteries'] as const).entries()) {
    const tubes: Knot[][] = [];
    for (const { sign, side } of SIDES) {
      const twigs = twigsOf(sign, 1e6 * (4 * index + sign + 2));
      ROOTS[side][kind].forEach((root, lobe) => {
        branch(
          tubes,
          twigs.filter((twig) => lobeOf(twig) === lobe),
          root,
          [0.7 * sign, 0, 0],
          0.2,
        );
      });
    }
    const { label } = inkOf(canvas, { hu: BLOOD_HU, name: `pulmonary ${kind}` });
    traceTubes(canvas, tubes, (voxel, distance) => {
      if (!labels[voxel]) return;
      hu[voxel] += (BLOOD_HU - hu[voxel]) * coverage(distance + 0.2);
      if (distance < -0.2) labels[voxel] = label;
    });
  }
}
