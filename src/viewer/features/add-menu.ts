// The Add menu: the way in to the features that load on first use.
import { fitCollimation } from '../collimator/field.js';
import { pickFiles } from '../open/pick-and-drop.js';
import type { Context } from '../state.js';
import type { MenuItem } from '../ui/menu.js';

function bodyItems(context: Context): MenuItem[] {
  const load = (): Promise<typeof import('../bodies/add-bodies.js')> => import('../bodies/add-bodies.js');
  const forLabels: MenuItem[] = [
    ['Pick up a labelled bone…', async () => (await load()).pickUpStructure(context)],
    ['Fill a structure with iodine…', async () => (await load()).fillWithIodine(context)],
  ];
  return [
    'Bodies',
    ['Screw', async () => (await load()).addImplant(context, 'screw')],
    ['Wire', async () => (await load()).addImplant(context, 'wire')],
    ['Ball', async () => (await load()).addImplant(context, 'ball')],
    ...(context.state.controls.includes('open')
      ? [['Mesh or saved poses…', () => pickFiles(context, 'files')] as MenuItem]
      : []),
    ...(context.state.labels ? forLabels : []),
  ];
}

function xrayItems(context: Context): MenuItem[] {
  const open: MenuItem = ['X-ray and its geometry…', () => pickFiles(context, 'files')];
  return [
    'Match to an X-ray',
    ...(context.state.controls.includes('open') ? [open] : []),
    ['Example X-rays', async () => (await import('../xrays/example.js')).openExampleXrays(context)],
  ];
}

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
    ...(state.controls.includes('bodies') ? bodyItems(context) : []),
    ...(state.controls.includes('xrays') ? xrayItems(context) : []),
  ];
}
