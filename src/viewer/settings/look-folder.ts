import type { GUI } from 'lil-gui';
import { LOOK_RANGES, type Look } from '../../radiograph/look.js';
import { checkLook, PRESET_NAMES } from '../look.js';
import type { Context, State } from '../state.js';
import { addFolder, type Range } from './fields.js';

const [FIRST_KEV, FIRST_MICROGRAY] = [70, 20];

export function addLookFolder(context: Context, parent: GUI): GUI {
  const { state } = context;
  const folder = addFolder(context, parent, 'Look', ['look']);
  const change = (fields: Partial<Look>): Partial<State> => ({ look: checkLook({ ...state.look, ...fields }) });
  const field = (name: string, key: keyof Look, range?: Range, when?: () => unknown): unknown =>
    folder.add(name, { get: () => state.look[key] ?? 0, put: (value) => change({ [key]: value }), range, when });
  const hasSpectrum = (): boolean => state.look.energyKev === null;
  const hasNoise = (): boolean => state.look.doseMicrogray !== null;

  folder.add('Preset', {
    get: () => state.look.preset,
    put: (preset) => ({ look: checkLook(preset) }),
    range: Object.fromEntries(Object.entries(PRESET_NAMES).map(([preset, name]) => [name, preset])),
  });
  field('Window', 'windowScale', [0.1, 4, 0.01]);
  field('Level', 'windowShift', [-1, 1, 0.01]);
  field('Invert', 'invert');
  field('Soft tissue to bone', 'boneEmphasis', [...LOOK_RANGES.boneEmphasis, 0.05]);
  field('Detail', 'detail', [...LOOK_RANGES.detail, 0.05]);
  field('Tone', 'tone', { Film: 'film', Linear: 'linear' });
  folder.add('X-rays', {
    get: hasSpectrum,
    put: (isTube) => change({ energyKev: isTube ? null : FIRST_KEV }),
    range: { 'Tungsten tube': true, 'One energy': false },
  });
  field('Voltage (kVp)', 'kvp', [...LOOK_RANGES.kvp, 1], hasSpectrum);
  field('Aluminium (mm)', 'aluminiumMm', [0, 10, 0.1], hasSpectrum);
  field('Copper (mm)', 'copperMm', [0, 1, 0.05], hasSpectrum);
  field('Energy (keV)', 'energyKev', [...LOOK_RANGES.energyKev, 1], () => !hasSpectrum());
  folder.add('Quantum noise', {
    get: hasNoise,
    put: (isOn) => change({ doseMicrogray: isOn ? FIRST_MICROGRAY : null }),
  });
  field('Dose (µGy)', 'doseMicrogray', [0.5, 200, 0.5], hasNoise);
  field('Seed', 'seed', 1, hasNoise);
  field('Blur (mm)', 'blurMm', [0, 3, 0.05]);
  field('Scatter', 'scatter', [...LOOK_RANGES.scatter, 0.01]);
  return folder.gui;
}
