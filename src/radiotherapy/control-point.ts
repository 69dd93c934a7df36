import { refuseOption } from '../core/error.js';
import type { Vec3 } from '../core/vec.js';
import { wrapTo360 } from '../geometry/rotation.js';
import type { Beam, ControlPoint } from './plan.js';

export interface ControlPointOptions {
  /** An index into the beam's `controlPoints`, by default 0. A fraction lies that far on the way to the next. */
  controlPoint?: number;
}

const mix = (from: number[], to: number[], share: number): number[] =>
  from.map((value, i) => value + share * (to[i] - value));

/** The machine's state at a control point or between two, where everything moves at an even pace. */
export function controlPointAt(beam: Beam, index = 0): ControlPoint {
  if (!beam?.controlPoints?.length) refuseOption('beam must be one of the beams that loadPlan gives.');
  const last = beam.controlPoints.length - 1;
  if (!(typeof index === 'number' && index >= 0 && index <= last)) {
    refuseOption(`controlPoint must be from 0 to ${last} in beam ${beam.number}.`);
  }
  const [from, to] = [Math.floor, Math.ceil].map((round) => beam.controlPoints[round(index)]);
  const share = index % 1;
  if (!share) return from;
  const angle = (name: keyof ControlPoint['travel']): number =>
    wrapTo360((from[name] + share * from.travel[name]) % 360);
  return {
    gantry: angle('gantry'),
    collimator: angle('collimator'),
    couch: angle('couch'),
    isocenter: mix(from.isocenter, to.isocenter, share) as Vec3,
    positions: from.positions.map((device, i) => mix(device, to.positions[i], share)),
    travel: from.travel,
  };
}

/** Whether anything moves while the beam is on. A static beam has two control points that are alike. */
export function isDynamic({ controlPoints }: Beam): boolean {
  const first = JSON.stringify(controlPoints[0]);
  return controlPoints.some((point) => JSON.stringify(point) !== first);
}
