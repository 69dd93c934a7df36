// Checks the fields of a view that come from the host page, a link or the user.
import { refuseOption } from '../../core/error.js';
import { isVec3 } from '../../core/vec.js';
import { isRecord, oneOf } from '../check.js';
import { parseAngles } from './angles.js';
import type { View } from './view.js';

const [SHORTEST, LONGEST] = [1e-4, 1e6];

function number(name: string, value: unknown, low: number, high: number): number {
  const fits = typeof value === 'number' && value >= low && value <= high;
  return fits ? value : refuseOption(`${name} must be a number from ${low} to ${high}.`);
}

const length = (name: string, value: unknown): number => number(name, value, SHORTEST, LONGEST);

const flag = (name: string, value: unknown): boolean =>
  typeof value === 'boolean' ? value : refuseOption(`${name} must be true or false.`);

function angleTo360(name: string, value: unknown): number {
  const angle = number(name, value, -LONGEST, LONGEST) % 360;
  return (angle < 0 ? angle + 360 : angle + 0) % 360;
}

function angleTo180(name: string, value: unknown): number {
  const angle = number(name, value, -LONGEST, LONGEST) % 360;
  return angle > 180 ? angle - 360 : angle <= -180 ? angle + 360 : angle + 0;
}

const FIELDS: { [Key in keyof View]: (name: string, value: unknown) => View[Key] } = {
  machine: (name, value) => oneOf(name, value, ['c-arm', 'linac']),
  primary: angleTo180,
  secondary: (name, value) => number(name, value, -90, 90) + 0,
  roll: angleTo180,
  gantry: angleTo360,
  collimator: angleTo360,
  couch: angleTo360,
  mirror: flag,
  parallel: flag,
  sourceToIsocenter: length,
  sourceToDetector: length,
  isocenter: (name, value) =>
    value === null ? null : isVec3(value) ? [...value] : refuseOption(`${name} must be three numbers, or null.`),
  fieldOfView: (name, value) => (value === null ? null : length(name, value)),
  pan: (name, value) =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isFinite)
      ? [value[0], value[1]]
      : refuseOption(`${name} must be two numbers.`),
};

/** `view` with the checked fields of `input`. */
export function changeView(view: View, input: unknown): View {
  const fields = typeof input === 'string' ? parseAngles(input) : input;
  if (!isRecord(fields)) refuseOption('view must be a name, angles as text, or an object.');
  const next: Record<string, unknown> = { ...view };
  for (const [key, value] of Object.entries(fields)) {
    if (!Object.hasOwn(FIELDS, key))
      refuseOption(`view has no field "${key}". It has: ${Object.keys(FIELDS).join(', ')}.`);
    if (value !== undefined) next[key] = FIELDS[key as keyof View](`view.${key}`, value);
  }
  // Angles of the other machine would otherwise change nothing on screen.
  const gives = (...keys: string[]): boolean => keys.some((key) => fields[key] !== undefined);
  const [cArm, linac] = [gives('primary', 'secondary', 'roll'), gives('gantry', 'collimator', 'couch')];
  if (!gives('machine') && cArm !== linac) next.machine = cArm ? 'c-arm' : 'linac';
  const result = next as unknown as View;
  if (result.sourceToDetector < result.sourceToIsocenter) {
    if (gives('sourceToDetector')) refuseOption('view.sourceToDetector must not be less than view.sourceToIsocenter.');
    result.sourceToDetector = result.sourceToIsocenter + view.sourceToDetector - view.sourceToIsocenter;
  }
  return result;
}
