import type { GUI } from 'lil-gui';
import type { Vec3 } from '../../core/vec.js';
import { METHODS } from '../../projector/types.js';
import { currentView, withGeometry, withView } from '../camera/actions.js';
import { isocenterOf, switchMachine } from '../camera/camera.js';
import type { View } from '../camera/view.js';
import type { Context } from '../state.js';
import { addFolder, type Range } from './fields.js';

export function addViewFolder(context: Context, parent: GUI): GUI {
  const { state, t } = context;
  const folder = addFolder(context, parent, t('View'), ['view', 'given', 'projections', 'scan', 'method']);
  const view = (): View => currentView(state);
  const field = (name: string, key: keyof View, range?: Range, when?: () => unknown): unknown =>
    folder.add(name, { get: () => view()[key], put: (value) => withView(state, { [key]: value }), range, when });
  const isArm = (): boolean => view().machine === 'c-arm';
  const isLinac = (): boolean => !isArm();

  const projection = folder.add(t('View of the file'), {
    get: () => (state.projections?.findIndex((one) => JSON.stringify(one) === JSON.stringify(state.given)) ?? -1) + 1,
    put: (number) => withGeometry(state.projections![number - 1]),
    range: [1, 2, 1],
    when: () => state.projections,
  });
  context.watch(['projections'], ({ projections }) => projection.max(projections?.length ?? 2).updateDisplay());

  folder.add(t('Machine'), {
    get: () => view().machine,
    put(machine) {
      const { scan, size, given } = state;
      if (given || !scan || !size) return { view: { ...state.view, machine } };
      return { view: switchMachine(state.view, machine, scan.bounds, size) };
    },
    range: { [t('C-arm')]: 'c-arm', [t('Linac')]: 'linac' },
  });
  field(t('LAO +, RAO − (°)'), 'primary', [-180, 180, 0.5], isArm);
  field(t('CRA +, CAU − (°)'), 'secondary', [-90, 90, 0.5], isArm);
  field(t('Detector roll (°)'), 'roll', [-180, 180, 0.5], isArm);
  field(t('Gantry (°)'), 'gantry', [0, 359.5, 0.5], isLinac);
  field(t('Couch (°)'), 'couch', [0, 359.5, 0.5], isLinac);
  field(t('Collimator (°)'), 'collimator', [0, 359.5, 0.5], isLinac);
  field(t('Mirror'), 'mirror');
  field(t('Beam'), 'parallel', { [t('Cone')]: false, [t('Parallel')]: true });
  for (const [name, key, when] of [
    [t('Source to isocentre'), 'sourceToIsocenter', () => !view().parallel],
    [t('Source to detector'), 'sourceToDetector', () => !view().parallel && isArm()],
  ] as const) {
    const least = (): number => (key === 'sourceToDetector' ? view().sourceToIsocenter : 1);
    folder.add(name, {
      get: () => view()[key],
      put: (mm) => (mm < least() ? {} : withView(state, { [key]: mm })),
      range: 1,
      when,
    });
  }
  const isocenter = (): Vec3 => (state.scan ? isocenterOf(view(), state.scan.bounds) : [0, 0, 0]);
  ['x', 'y', 'z'].forEach((side, axis) =>
    folder.add(t('Isocentre {axis} (mm)', { axis: side }), {
      get: () => isocenter()[axis],
      put: (mm) => withView(state, { isocenter: Object.assign([...isocenter()] as Vec3, { [axis]: mm }) }),
      range: 0.1,
      when: () => state.scan,
    }),
  );
  folder.add(t('Method'), {
    get: () => state.method ?? ('auto' as const),
    put: (method) => ({ method: method === 'auto' ? undefined : method }),
    range: Object.fromEntries([[t('Fastest'), 'auto'], ...METHODS.map((method) => [method, method])]),
  });
  return folder.gui;
}
