import { withView } from '../camera/actions.js';
import type { Context } from '../state.js';

const OUTLINED = ['heart', 'aorta'];

export function arrange({ state, set }: Context): void {
  const ids = state.labels!.structures.filter(({ name }) => OUTLINED.includes(name)).map(({ id }) => id);
  set({ ...withView(state, { primary: 35, secondary: 15, fieldOfView: 380 }), outlined: new Set(ids) });
}
