import { controlPointAt, isDynamic } from './control-point.js';
import { fieldSize } from './field.js';
import { hasField, type Beam } from './plan.js';

const tenths = (value: number): number => Number(value.toFixed(1));
const degrees = (angle: number): string => `${tenths(angle) % 360}°`;

export const beamTitle = ({ number, name, isSetup }: Beam): string =>
  `Beam ${number}${name && `: ${name}`}${isSetup ? ' (setup)' : ''}`;

/** The angles and the field's size, in one line. */
export function beamCaption(beam: Beam, controlPoint?: number): string {
  const { gantry, collimator, couch } = controlPointAt(beam, controlPoint);
  const size = fieldSize(beam, controlPoint)?.map((mm) => (mm / 10).toFixed(1));
  const field = size ? `field ${size.join(' × ')} cm` : hasField(beam) ? 'field shut' : 'no field given';
  return `Gantry ${degrees(gantry)}, collimator ${degrees(collimator)}, couch ${degrees(couch)}, ${field}`;
}

/** What moves during the beam. Empty for a static one. */
export function beamMotion(beam: Beam): string {
  if (!isDynamic(beam)) return '';
  const points = beam.controlPoints;
  const arc = points.reduce((sum, { travel }) => sum + Math.abs(travel.gantry), 0);
  const count = `${points.length} control points`;
  return arc ? `arc of ${tenths(arc)}° to ${degrees(points.at(-1)!.gantry)}, ${count}` : count;
}
