// The Add menu: the way in to the features that load on first use.
import { fitCollimation } from '../collimator/field.js';
import { pickFiles } from '../open/pick-and-drop.js';
import type { Context } from '../state.js';
import type { MenuItem } from '../ui/menu.js';

function bodyItems(context: Context): MenuItem[] {
  const { t } = context;
  const load = (): Promise<typeof import('../bodies/add-bodies.js')> => import('../bodies/add-bodies.js');
  const forLabels: MenuItem[] = [
    [t('Pick up a labelled bone…'), async () => (await load()).pickUpStructure(context)],
    [t('Fill a structure with iodine…'), async () => (await load()).fillWithIodine(context)],
  ];
  return [
    t('Bodies'),
    [t('Screw'), async () => (await load()).addImplant(context, 'screw')],
    [t('Wire'), async () => (await load()).addImplant(context, 'wire')],
    [t('Ball'), async () => (await load()).addImplant(context, 'ball')],
    ...(context.state.controls.includes('open')
      ? [[t('Mesh or saved poses…'), () => pickFiles(context, 'files')] as MenuItem]
      : []),
    ...(context.state.labels ? forLabels : []),
  ];
}

function xrayItems(context: Context): MenuItem[] {
  const { t } = context;
  const open: MenuItem = [t('X-ray and its geometry…'), () => pickFiles(context, 'files')];
  return [
    t('Match to an X-ray'),
    ...(context.state.controls.includes('open') ? [open] : []),
    [t('Example X-rays'), async () => (await import('../xrays/example.js')).openExampleXrays(context)],
  ];
}

export function addItems(context: Context): MenuItem[] {
  const { state, set, t } = context;
  const { secondView, collimation } = state;
  const hasDiameter = collimation?.diameter !== undefined;
  const collimate = (isRound: boolean) => () => set({ collimation: fitCollimation(state, isRound) });
  return [
    secondView
      ? [t('Close the second view'), () => set({ secondView: undefined })]
      : [t('Second view'), () => set({ secondView: {} })],
    collimation && !hasDiameter
      ? [t('Remove the collimator'), () => set({ collimation: undefined })]
      : [t('Collimator blades'), collimate(false)],
    hasDiameter
      ? [t('Remove the round field'), () => set({ collimation: undefined })]
      : [t('Round field'), collimate(true)],
    ...(state.controls.includes('bodies') ? bodyItems(context) : []),
    ...(state.controls.includes('xrays') ? xrayItems(context) : []),
  ];
}
