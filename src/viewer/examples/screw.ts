import type { Vec3 } from '../../core/vec.js';
import { poseOf } from '../bodies/moves.js';
import { implantMesh } from '../bodies/origins.js';
import { withView } from '../camera/actions.js';
import { checkLook } from '../look.js';
import type { Context } from '../state.js';

/** Through the left pedicle of the tenth thoracic vertebra, and short of the body's front wall. */
const MIDDLE: Vec3 = [7.5, 65, -70.5];
const TURN_DEGREES: Vec3 = [80, 0, -8];
/** The slices show this far to each side of the screw. */
const REACH_MM = 50;
/** A viewer with a side shorter than this, as on a phone, has room for one view. */
const TWO_VIEWS_PX = 520;

export async function arrange({ state, set, until, t, host }: Context, signal: AbortSignal): Promise<void> {
  const mesh = implantMesh(state, { kind: 'screw', diameter: 5, length: 35 });
  set({
    ...withView(state, { primary: -90, isocenter: MIDDLE, fieldOfView: 105 }),
    look: checkLook({ preset: 'bone', windowShift: 0.1, windowScale: 1.2 }),
    secondView: Math.min(host.clientWidth, host.clientHeight) < TWO_VIEWS_PX ? undefined : {},
    bodies: [{ name: t('Screw'), mesh, material: 'titanium', pose: poseOf(TURN_DEGREES, [0, 0, 0], MIDDLE) }],
    selectedBody: 0,
  });
  // The panel of bodies clears the slices' box as it starts.
  await until(['posed'], () => !!state.posed?.bodies?.length, signal);
  const [min, max] = [-REACH_MM, REACH_MM].map((by) => MIDDLE.map((x) => x + by) as Vec3);
  set({ sliceBox: { min, max } });
}
