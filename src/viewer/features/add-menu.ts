// The Add menu: the way in to the features that load on first use.
import { fitCollimation } from '../collimator/field.js';
import type { Context } from '../state.js';
import type { MenuItem } from '../ui/menu.js';

export function addItems(context: Context): MenuItem[] {
  const { state, set } = context;
  const { secondView, collimation } = state;
  const hasDiameter = collimation?.diameter !== undefined;
  const collimate = (isRound: boolean) => () => set({ collimation: fitCollimation(state, isRound) });
  return [
    secondView
      ? ['Close the second view', () => set({ secondView: undefined })]
      : ['Second view', () => set({ secondView: {} })],
    collimation && !hasDiameter
      ? ['Remove the collimator', () => set({ collimation: undefined })]
      : ['Collimator blades', collimate(false)],
    hasDiameter ? ['Remove the round field', () => set({ collimation: undefined })] : ['Round field', collimate(true)],
  ];
}
