// A beam's Control Point Sequence: PS3.3, sections C.8.8.14.5 to C.8.8.14.8.
import type { DataSet } from 'dicom-parser';
import type { Vec3 } from '../../core/vec.js';
import { refuse } from '../../geometry/fields.js';
import { wrapTo360 } from '../../geometry/rotation.js';
import { quote } from '../../io/errors.js';
import {
  refuseTilts,
  refuseUnmodelled,
  rtItems,
  rtLabel,
  rtNumbers,
  rtString,
  type RtTag,
} from '../../io/xray/rt-tags.js';
import type { ControlPoint, LimitingDevice } from '../plan.js';

const TABLE_POSITIONS = [
  'Table Top Vertical Position',
  'Table Top Longitudinal Position',
  'Table Top Lateral Position',
] as const;

/** The direction in which each angle grows. The gantry is seen from the isocentre, and the other two from above. */
const ROTATIONS = [
  ['gantry', 'Gantry Rotation Direction', 'CW'],
  ['collimator', 'Beam Limiting Device Rotation Direction', 'CC'],
  ['couch', 'Patient Support Rotation Direction', 'CC'],
] as const;

/** Among many control points, a smaller step against the stated direction is not meant as nearly a whole turn. */
const SMALL_STEP_DEGREES = 10;

/** The first control point has every value, and a later one only what has changed. */
function carried<Value>(items: DataSet[], read: (item: DataSet) => Value[]): Value[][] {
  let last: Value[] = [];
  return items.map(read).map((values) => (last = values.length ? values : last));
}

/** `sign` is 1 if the angle is said to grow, −1 if to shrink, and otherwise 0. */
function travelOf(from: number, to: number, sign: number, isOnlyStep: boolean): number {
  const shortest = ((to - from + 540) % 360) - 180;
  const isLongWay = Math.sign(shortest) !== sign && (isOnlyStep || Math.abs(shortest) > SMALL_STEP_DEGREES);
  return isLongWay ? shortest + 360 * sign : shortest;
}

/** Writers name one pair of jaws `X` in one place and `ASYMX` in another. */
const deviceKey = (type: string): string => type.replace('ASYM', '');

function positionsOf(items: DataSet[], devices: LimitingDevice[]): number[][][] {
  const listed = (item: DataSet): DataSet[] => rtItems(item, 'Beam Limiting Device Position Sequence');
  const keyOf = (entry: DataSet): string => deviceKey(rtString(entry, 'RT Beam Limiting Device Type'));
  const keys = devices.map(({ type }) => deviceKey(type));
  if (new Set(keys).size < keys.length) refuseUnmodelled('Two beam limiting devices have the same type');
  const stray = items.flatMap(listed).find((entry) => !keys.includes(keyOf(entry)));
  if (stray) refuse(`${quote(keyOf(stray))} has positions, but is not in ${rtLabel('Beam Limiting Device Sequence')}.`);
  return devices.map(({ type, boundaries }, i) => {
    const count = boundaries ? 2 * (boundaries.length - 1) : 2;
    const entryOf = (item: DataSet): DataSet | undefined => listed(item).find((entry) => keyOf(entry) === keys[i]);
    const positions = carried(items, (item) => rtNumbers(entryOf(item), 'Leaf/Jaw Positions', count));
    if (!positions[0].length) refuse(`The first control point has no ${rtLabel('Leaf/Jaw Positions')} for ${type}.`);
    return positions;
  });
}

export function parseControlPoints(beam: DataSet, devices: LimitingDevice[]): ControlPoint[] {
  const items = rtItems(beam, 'Control Point Sequence');
  const [declared = items.length] = rtNumbers(beam, 'Number of Control Points', 1);
  if (!items.length || items.length < declared) {
    refuse(`${rtLabel('Control Point Sequence')} has ${items.length} of its ${declared || 2} control points.`);
  }
  items.forEach(refuseTilts);
  const optional = (name: RtTag, count = 1): number[][] => carried(items, (item) => rtNumbers(item, name, count));
  function required(name: RtTag, count?: number): number[][] {
    const values = optional(name, count);
    return values[0].length ? values : refuse(`The first control point has no ${rtLabel(name)}.`);
  }
  const [gantry, collimator, support] = (
    ['Gantry Angle', 'Beam Limiting Device Angle', 'Patient Support Angle'] as const
  ).map((name) => required(name));
  const eccentric = optional('Table Top Eccentric Angle');
  const isocenters = required('Isocenter Position', 3);
  const varies = (values: number[][]): boolean => new Set(values.filter(({ length }) => length).map(String)).size > 1;
  const moving = !varies(isocenters) && TABLE_POSITIONS.find((name) => varies(optional(name)));
  if (moving) refuseUnmodelled(`${rtLabel(moving)} changes while the isocentre stays`);

  const positions = positionsOf(items, devices);
  const points = items.map((_, i): ControlPoint => ({
    gantry: wrapTo360(gantry[i][0] % 360),
    collimator: wrapTo360(collimator[i][0] % 360),
    couch: wrapTo360((support[i][0] + (eccentric[i][0] ?? 0)) % 360),
    isocenter: isocenters[i] as Vec3,
    positions: positions.map((device) => device[i]),
    travel: { gantry: 0, collimator: 0, couch: 0 },
  }));
  for (const [angle, name, growing] of ROTATIONS) {
    const directions = carried(items, (item) => [rtString(item, name)].filter(Boolean));
    points.slice(1).forEach((next, i) => {
      const [direction = 'NONE'] = directions[i];
      const sign = direction === 'NONE' ? 0 : direction === growing ? 1 : -1;
      points[i].travel[angle] = travelOf(points[i][angle], next[angle], sign, points.length === 2);
    });
  }
  return points;
}
