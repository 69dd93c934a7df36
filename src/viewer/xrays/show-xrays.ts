import { checkViews } from '../../register/check-views.js';
import type { Context, State } from '../state.js';
import type { Xray } from './xrays.js';

export const scanInputOf = ({ scan }: State): unknown => scan?.request.src ?? scan?.request.volume;

/** Shows one or two X-rays of the open scan, in place of any others. `set({ xrays: undefined })` closes them. */
export function showXrays({ state, set }: Context, xrays: Xray[]): void {
  checkViews(xrays);
  const scanInput = scanInputOf(state);
  set({ xrays: xrays.map((xray) => (state.xrays?.includes(xray) ? xray : { ...xray, scanInput })) });
}
