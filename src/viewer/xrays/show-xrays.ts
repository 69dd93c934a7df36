import { checkViews } from '../../register/check-views.js';
import { inputOf } from '../labels/label-request.js';
import type { Context } from '../state.js';
import type { Xray } from './xrays.js';

/** Shows one or two X-rays of the open scan, in place of any others. `set({ xrays: undefined })` closes them. */
export function showXrays({ state, set }: Context, xrays: Xray[]): void {
  checkViews(xrays);
  const scanInput = inputOf(state.scan?.request);
  set({ xrays: xrays.map((xray) => (state.xrays?.includes(xray) ? xray : { ...xray, scanInput })) });
}
