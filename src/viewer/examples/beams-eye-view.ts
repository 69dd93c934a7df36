import { goToBeam } from '../plan/beam-settings.js';
import type { Context } from '../state.js';

/** Gantry 140°, where the target stands clear of the heart. */
const CONTROL_POINT = 6;

export function arrange(context: Context): void {
  const arc = context.state.scan!.plan!.beams.at(-1)!;
  goToBeam(context, arc, CONTROL_POINT);
}
