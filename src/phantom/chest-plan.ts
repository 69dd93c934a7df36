// An example plan for the synthetic chest: three conformal fields and an arc round three vertebrae. It treats no one.
import { transformPoint, type Vec3 } from '../core/vec.js';
import type { Vec2 } from '../geometry/fields.js';
import { linac } from '../geometry/linac.js';
import { silhouette } from '../radiotherapy/draw/silhouette.js';
import { contourSlabs, type ContourSlab } from '../radiotherapy/draw/slabs.js';
import { traceMask } from '../radiotherapy/draw/trace.js';
import { extentOf } from '../radiotherapy/field.js';
import type { Beam, ControlPoint, Plan } from '../radiotherapy/plan.js';
import type { Chest } from './chest/build.js';

type Roi = Plan['structures'][number];

const STRUCTURES: [name: string, type: string, color: string, labels: RegExp][] = [
  ['T6 to T8', 'PTV', '#ff5c5c', /^vertebra T[678]$/],
  ['Heart', 'ORGAN', '#ff9de2', /^heart$/],
  ['Airways', 'ORGAN', '#6ee7a0', /^trachea/],
];
const SAD_MM = 1000;
const MARGIN_MM = 5;
const BOUNDARIES = Array.from({ length: 41 }, (_, i) => 5 * (i - 20));
const ARC_STEP_DEGREES = 10;

/** The axial contours of the voxels whose label's name matches. */
function contoursOf({ labels, names }: Chest, pattern: RegExp): Roi['contours'] {
  const [nx, ny, nz] = labels.dims;
  const isWanted = new Uint8Array(256);
  for (const [id, name] of Object.entries(names)) isWanted[Number(id)] = Number(pattern.test(name));
  const mask = new Uint8Array(nx * ny);
  return Array.from({ length: nz }).flatMap((_, z) => {
    for (let i = 0; i < mask.length; i++) mask[i] = isWanted[labels.data[z * mask.length + i]];
    return (mask.includes(1) ? traceMask(mask, nx, ny) : []).map((loop) => ({
      points: Float64Array.from(loop.flatMap(([x, y]) => transformPoint(labels.indexToWorld, [x, y, z]))),
      isClosed: true,
    }));
  });
}

function middleOf({ contours }: Roi): Vec3 {
  const values = contours.flatMap(({ points }) => [...points]);
  const mean = (axis: number): number =>
    values.reduce((sum, value, i) => (i % 3 === axis ? sum + value : sum), 0) / (values.length / 3);
  return [0, 1, 2].map((axis) => Math.round(mean(axis))) as Vec3;
}

/** Jaws and leaves that follow the target's shadow. */
function conform(
  target: ContourSlab[],
  isocenter: Vec3,
  [gantry, collimator, couch]: number[],
): Omit<ControlPoint, 'travel'> {
  const [side, pixelSize] = [51, 4];
  const view = linac({
    gantry,
    collimator,
    couch,
    isocenter,
    sourceToIsocenter: SAD_MM,
    width: side,
    height: side,
    pixelSize,
  });
  const middle = (side - 1) / 2;
  const shadow = silhouette(target, view)
    .flat()
    .map(([column, row]): Vec2 => [(column - middle) * pixelSize, (middle - row) * pixelSize]);
  const span = (points: Vec2[], axis: number): number[] =>
    points.length ? extentOf(points).map((end, i) => Math.round(end[axis] + (i ? MARGIN_MM : -MARGIN_MM))) : [0, 0];
  const gaps = BOUNDARIES.slice(1).map((top, i) =>
    span(
      shadow.filter(([, y]) => y > BOUNDARIES[i] - MARGIN_MM / 2 && y < top + MARGIN_MM / 2),
      0,
    ),
  );
  const [left, right] = span(shadow, 0);
  // The X jaws stand back, so that the leaves can be seen.
  const positions = [[left - 15, right + 15], span(shadow, 1), [0, 1].flatMap((bank) => gaps.map((gap) => gap[bank]))];
  return { gantry, collimator, couch, isocenter, positions };
}

export function chestPlan(chest: Chest): Plan {
  const structures = STRUCTURES.map(([name, type, color, pattern], i): Roi => ({
    number: i + 1,
    name,
    type,
    color,
    contours: contoursOf(chest, pattern),
    points: [],
  }));
  const [target] = contourSlabs(structures.slice(0, 1));
  const isocenter = middleOf(structures[0]);
  const arc = Array.from({ length: 200 / ARC_STEP_DEGREES + 1 }, (_, i) => [80 + ARC_STEP_DEGREES * i, 30, 0]);
  // Gantry, collimator and couch at each control point.
  const angles: [string, number[][]][] = [
    ['Posterior', [[180, 0, 0]]],
    ['Left posterior oblique', [[120, 15, 0]]],
    ['Right posterior oblique', [[240, 345, 10]]],
    ['Conformal arc', arc],
  ];
  const beams = angles.map(([name, points], i): Beam => ({
    number: i + 1,
    name,
    isSetup: false,
    radiation: 'PHOTON',
    machine: '',
    sourceToIsocenter: SAD_MM,
    patientPosition: 'HFS',
    devices: [
      { type: 'ASYMX', axis: 'x' },
      { type: 'ASYMY', axis: 'y' },
      { type: 'MLCX', axis: 'x', boundaries: BOUNDARIES },
    ],
    blocks: [],
    controlPoints: points.map((point, at) => ({
      ...conform(target, isocenter, point),
      travel: { gantry: at < points.length - 1 ? ARC_STEP_DEGREES : 0, collimator: 0, couch: 0 },
    })),
  }));
  return { uid: '', label: 'Example plan', beams, structures, images: [], dicom: {}, warnings: [] };
}
