import { fillBody } from '../bodies/origins.js';
import { withView } from '../camera/actions.js';
import { checkLook } from '../look.js';
import type { Context } from '../state.js';

const IODINE_MG_PER_ML = 120;

export function arrange({ state, set, t }: Context): void {
  const arteries = state.labels!.structures.filter(({ name }) => name === 'pulmonary arteries');
  set({
    ...withView(state, { isocenter: [0, 0, 10], fieldOfView: 310 }),
    look: checkLook({ preset: 'fluoroscopy', doseMicrogray: 100 }),
    bodies: [{ ...fillBody(state, arteries, IODINE_MG_PER_ML), name: t('Pulmonary arteries') }],
  });
}
