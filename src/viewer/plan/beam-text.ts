// A beam in words, in the host's language. radiotherapy/caption.ts has the English that goes into files.
import { controlPointAt } from '../../radiotherapy/control-point.js';
import { fieldSize } from '../../radiotherapy/field.js';
import { hasField, type Beam } from '../../radiotherapy/plan.js';
import { toTenths } from '../camera/measure.js';
import type { Translate } from '../strings/translate.js';

const degrees = (angle: number): number => toTenths(angle) % 360;

export function describeBeam({ number, name, isSetup }: Beam, t: Translate): string {
  const title = name ? t('Beam {number}: {name}', { number, name: t(name) }) : t('Beam {number}', { number });
  return isSetup ? t('{beam} (setup)', { beam: title }) : title;
}

/** The angles and the field's size. */
export function describeControlPoint(beam: Beam, controlPoint: number, t: Translate): string {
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

export function describeMotion({ controlPoints }: Beam, t: Translate): string {
  const arc = toTenths(controlPoints.reduce((sum, { travel }) => sum + Math.abs(travel.gantry), 0));
  const values = { arc, end: degrees(controlPoints.at(-1)!.gantry), count: controlPoints.length };
  return arc ? t('Arc of {arc}° to {end}°, {count} control points', values) : t('{count} control points', values);
}
