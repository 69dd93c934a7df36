// What is drawn over a beam's picture, as plain lines in its pixels. (0, 0) is the centre of the top left pixel.
import type { Vec3 } from '../../core/vec.js';
import type { Vec2 } from '../../geometry/fields.js';
import type { Geometry } from '../../geometry/geometry.js';
import { toMatrix } from '../../geometry/matrix.js';
import { projectByMatrix } from '../../geometry/project-point.js';
import type { Roi } from '../../io/structure-set/structure-set.js';
import { collimatorToWorld } from '../beam-view.js';
import { controlPointAt, type ControlPointOptions } from '../control-point.js';
import { extentOf, fieldLoops, strip } from '../field.js';
import type { Beam } from '../plan.js';
import { silhouette } from './silhouette.js';
import { contourSlabs, type ContourSlab } from './slabs.js';

/** Lines of one style. A closed one repeats its first point. */
export interface Stroke {
  lines: Vec2[][];
  /** `#rrggbb`. */
  color: string;
  opacity: number;
  /** In pixels of a picture that is 512 wide, or of the screen. */
  width: number;
}

export interface BeamStrokeOptions extends ControlPointOptions {
  field?: boolean;
  leaves?: boolean;
  graticule?: boolean;
}

export const FIELD_COLOR = '#ffe14d';
export const DEFAULT_STRUCTURE_COLOR = '#ff5c5c';
const GRATICULE_CM = 20;
/** How far leaves are drawn behind the field where no jaw covers them. */
const LEAF_LENGTH_MM = 30;
const POINT_RADIUS_PIXELS = 4;

const closed = (loop: Vec2[]): Vec2[] => [...loop, loop[0]];

/** The part of each leaf that the jaws leave bare, as a rectangle in the collimator's axes. */
export function leafLoops(beam: Beam, controlPoint?: number): Vec2[][] {
  const { positions } = controlPointAt(beam, controlPoint);
  const [min, max] = extentOf(fieldLoops(beam, controlPoint).flat());
  const bare = (['x', 'y'] as const).map((axis, i) => {
    const jaws = positions[beam.devices.findIndex((device) => device.axis === axis && !device.boundaries)];
    return jaws ?? [min[i] - LEAF_LENGTH_MM, max[i] + LEAF_LENGTH_MM];
  });
  return beam.devices.flatMap((device, index) => {
    const { boundaries = [] } = device;
    const [[low, high], [start, end]] = device.axis === 'x' ? bare : [bare[1], bare[0]];
    return boundaries.slice(1).flatMap((side, pair, { length: pairs }) => {
      const across: Vec2 = [Math.max(start, boundaries[pair]), Math.min(end, side)];
      const banks: Vec2[] = [
        [low, Math.min(high, positions[index][pair])],
        [Math.max(low, positions[index][pairs + pair]), high],
      ];
      return banks
        .filter(([from, to]) => to > from && across[1] > across[0])
        .map((along) => strip(device, along, across));
    });
  });
}

/** The collimator's two axes, with a tick each centimetre and a longer one each fifth. */
function graticuleLines(): Vec2[][] {
  const alongX: Vec2[][] = [
    [
      [-10 * GRATICULE_CM, 0],
      [10 * GRATICULE_CM, 0],
    ],
  ];
  for (let cm = -GRATICULE_CM; cm <= GRATICULE_CM; cm++) {
    const mm = cm % 5 ? 1.5 : 4;
    if (cm)
      alongX.push([
        [10 * cm, -mm],
        [10 * cm, mm],
      ]);
  }
  return [...alongX, ...alongX.map((line) => line.map(([x, y]): Vec2 => [y, x]))];
}

const isInFront = (line: Vec2[]): boolean => line.every(([x]) => Number.isFinite(x));

/** The graticule, the leaves and the field, in the order to draw them. They lie in the isocentre plane. */
export function beamStrokes(beam: Beam, view: Geometry, options: BeamStrokeOptions = {}): Stroke[] {
  const { controlPoint, field = true, leaves = false, graticule = true } = options;
  const [toWorld, matrix] = [collimatorToWorld(beam, controlPoint), toMatrix(view)];
  const place = (lines: Vec2[][]): Vec2[][] =>
    lines.map((line) => line.map((point) => projectByMatrix(matrix, toWorld(point)))).filter(isInFront);
  return [
    { lines: place(graticule ? graticuleLines() : []), color: FIELD_COLOR, opacity: 0.6, width: 0.75 },
    {
      lines: place(leaves ? leafLoops(beam, controlPoint).map(closed) : []),
      color: '#5cc8ff',
      opacity: 0.7,
      width: 0.75,
    },
    {
      lines: place(field ? fieldLoops(beam, controlPoint).map(closed) : []),
      color: FIELD_COLOR,
      opacity: 1,
      width: 1.5,
    },
  ];
}

const slabsOfSet = new WeakMap<Roi[], ContourSlab[][]>();

/** One of a plan's `structures` as this view sees it: its shadow's outline, its open contours, and its points. */
export function structureStroke(structures: Roi[], roi: Roi, view: Geometry): Stroke {
  if (!slabsOfSet.has(structures)) slabsOfSet.set(structures, contourSlabs(structures));
  const matrix = toMatrix(view);
  const project = (point: Vec3): Vec2 => projectByMatrix(matrix, point);
  const open = roi.contours
    .filter(({ isClosed }) => !isClosed)
    .map(({ points }) =>
      Array.from({ length: points.length / 3 }, (_, i) => project([...points.subarray(3 * i, 3 * i + 3)] as Vec3)),
    );
  const r = POINT_RADIUS_PIXELS;
  const crosses = roi.points.map(project).flatMap(([x, y]) =>
    [r, -r].map((dy): Vec2[] => [
      [x - r, y - dy],
      [x + r, y + dy],
    ]),
  );
  const loops = silhouette(slabsOfSet.get(structures)![structures.indexOf(roi)], view).map(closed);
  return {
    lines: [...loops, ...open, ...crosses].filter(isInFront),
    color: roi.color ?? DEFAULT_STRUCTURE_COLOR,
    opacity: 1,
    width: 1.25,
  };
}

/** The structures to show at first: the targets, by their type or else by their name. A lone structure is one. */
export function targetsOf(structures: Roi[]): Roi[] {
  const drawn = structures.filter(({ contours }) => contours.length);
  const tests = [/^PTV$/, /^[CG]TV$/].flatMap((pattern) => [
    ({ type }: Roi) => pattern.test(type),
    ({ name }: Roi) => pattern.test(name.slice(0, 3).toUpperCase()),
  ]);
  return tests.map((test) => drawn.filter(test)).find(({ length }) => length) ?? (drawn.length === 1 ? drawn : []);
}
