import { isDynamic } from './control-point.js';
import type { Beam } from './plan.js';

const LEAST_STEPS = 40;
const LONGEST_STEP_DEGREES = 3;

/**
 * The control points for the frames of a video: each of the beam's own, and enough fractions between them for a smooth
 * motion. A conformal arc may have only two. A static beam gives one.
 */
export function beamFrames(beam: Beam): number[] {
  if (!isDynamic(beam)) return [0];
  const last = beam.controlPoints.length - 1;
  const starts = beam.controlPoints.slice(0, last).flatMap(({ travel }, index) => {
    const degrees = Math.max(...Object.values(travel).map(Math.abs));
    const steps = Math.ceil(Math.max(LEAST_STEPS / last, degrees / LONGEST_STEP_DEGREES));
    return Array.from({ length: steps }, (_, step) => index + step / steps);
  });
  return [...starts, last];
}
