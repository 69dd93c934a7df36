// A beam in words, for the viewer and the command.
import { controlPointAt } from './control-point.js';
import { fieldSize } from './field.js';
import { hasField, type Beam } from './plan.js';

/** Translates a text and fills in its placeholders, as the viewer's `t` does. By default the text stays English. */
type Wording = (english: string, values?: Record<string, string | number>) => string;

const fillIn: Wording = (english, values = {}) =>
  english.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));

const tenths = (value: number): number => Number(value.toFixed(1));
const degrees = (angle: number): number => tenths(angle) % 360;

export function describeBeam({ number, name, isSetup }: Beam, t = fillIn): string {
  const title = name ? t('Beam {number}: {name}', { number, name: t(name) }) : t('Beam {number}', { number });
  return isSetup ? t('{beam} (setup)', { beam: title }) : title;
}

/** The angles and the field's size. */
export function describeControlPoint(beam: Beam, controlPoint: number, t = fillIn): string {
  const { gantry, collimator, couch } = controlPointAt(beam, controlPoint);
  const [width, height] = fieldSize(beam, controlPoint)?.map((mm) => (mm / 10).toFixed(1)) ?? [];
  const field = width
    ? t('field {width} × {height} cm', { width, height })
    : hasField(beam)
      ? t('field shut')
      : t('no field given');
  const values = { gantry: degrees(gantry), collimator: degrees(collimator), couch: degrees(couch), field };
  return t('Gantry {gantry}°, collimator {collimator}°, couch {couch}°, {field}', values);
}

/** Of a dynamic beam. */
export function describeMotion({ controlPoints }: Beam, t = fillIn): string {
  const arc = tenths(controlPoints.reduce((sum, { travel }) => sum + Math.abs(travel.gantry), 0));
  const values = { arc, end: degrees(controlPoints.at(-1)!.gantry), count: controlPoints.length };
  return arc ? t('Arc of {arc}° to {end}°, {count} control points', values) : t('{count} control points', values);
}
