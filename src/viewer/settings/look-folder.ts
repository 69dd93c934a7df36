import type { GUI } from 'lil-gui';
import { LOOK_RANGES, type Look } from '../../radiograph/look.js';
import { checkLook, PRESET_NAMES } from '../look.js';
import type { Context, State } from '../state.js';
import { addFolder, type Range } from './fields.js';

const [FIRST_KEV, FIRST_MICROGRAY] = [70, 20];

export function addLookFolder(context: Context, parent: GUI): GUI {
  const { state, t } = context;
  const folder = addFolder(context, parent, t('Look'), ['look']);
  const change = (fields: Partial<Look>): Partial<State> => ({ look: checkLook({ ...state.look, ...fields }) });
  const field = (name: string, key: keyof Look, range?: Range, when?: () => unknown): unknown =>
    folder.add(name, { get: () => state.look[key] ?? 0, put: (value) => change({ [key]: value }), range, when });
  const hasSpectrum = (): boolean => state.look.energyKev === null;
  const hasNoise = (): boolean => state.look.doseMicrogray !== null;

  folder.add(t('Preset'), {
    get: () => state.look.preset,
    put: (preset) => ({ look: checkLook(preset) }),
    range: Object.fromEntries(Object.entries(PRESET_NAMES).map(([preset, name]) => [t(name), preset])),
  });
  field(t('Window'), 'windowScale', [0.1, 4, 0.01]);
  field(t('Level'), 'windowShift', [-1, 1, 0.01]);
  field(t('Invert'), 'invert');
  field(t('Soft tissue to bone'), 'boneEmphasis', [...LOOK_RANGES.boneEmphasis, 0.05]);
  field(t('Detail'), 'detail', [...LOOK_RANGES.detail, 0.05]);
  field(t('Tone'), 'tone', { [t('Film')]: 'film', [t('Linear')]: 'linear' });
  folder.add(t('X-rays'), {
    get: hasSpectrum,
    put: (isTube) => change({ energyKev: isTube ? null : FIRST_KEV }),
    range: { [t('Tungsten tube')]: true, [t('One energy')]: false },
  });
  field(t('Voltage (kVp)'), 'kvp', [...LOOK_RANGES.kvp, 1], hasSpectrum);
  field(t('Aluminium (mm)'), 'aluminiumMm', [0, 10, 0.1], hasSpectrum);
  field(t('Copper (mm)'), 'copperMm', [0, 1, 0.05], hasSpectrum);
  field(t('Energy (keV)'), 'energyKev', [...LOOK_RANGES.energyKev, 1], () => !hasSpectrum());
  folder.add(t('Quantum noise'), {
    get: hasNoise,
    put: (isOn) => change({ doseMicrogray: isOn ? FIRST_MICROGRAY : null }),
  });
  field(t('Dose (µGy)'), 'doseMicrogray', [0.5, 200, 0.5], hasNoise);
  field(t('Seed'), 'seed', 1, hasNoise);
  field(t('Blur (mm)'), 'blurMm', [0, 3, 0.05]);
  field(t('Scatter'), 'scatter', [...LOOK_RANGES.scatter, 0.01]);
  return folder.gui;
}
