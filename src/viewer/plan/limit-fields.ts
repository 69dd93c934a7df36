// The range of CT numbers, and the depth about the isocentre, that go into the picture.
import type { Vec2 } from '../../geometry/fields.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { button, h, setPressed } from '../ui/dom.js';
import { changeSettings } from './beam-settings.js';

const RANGES: [name: string, range?: Vec2][] = [
  [msg('All')],
  [msg('Bone'), [150, Infinity]],
  [msg('Soft tissue'), [-200, 150]],
];

/** Two numbers. One that is left empty sets no limit. */
function intervalField(
  context: Context,
  key: 'range' | 'depth',
  label: string,
  names: string[],
  signal: AbortSignal,
): HTMLElement {
  const { t } = context;
  const inputs = names.map((name) =>
    h('input', { type: 'number', step: 'any', placeholder: t('any'), 'aria-label': name }),
  );
  function read(): void {
    const [low, high] = inputs.map(({ value }, end) => (value ? Number(value) : end ? Infinity : -Infinity));
    for (const input of inputs) input.setAttribute('aria-invalid', String(low >= high));
    if (low >= high) context.set({ hint: { text: t('The first number must be the lower one.') } });
    else changeSettings(context, { [key]: [low, high].some(Number.isFinite) ? [low, high] : undefined });
  }
  let shown: Vec2 | undefined;
  context.watch(
    ['beamSettings'],
    ({ beamSettings }) => {
      if (shown === beamSettings?.[key]) return;
      shown = beamSettings?.[key];
      inputs.forEach((input, end) => {
        input.value = Number.isFinite(shown?.[end]) ? String(shown![end]) : '';
        input.removeAttribute('aria-invalid');
      });
    },
    signal,
  );
  return h('div', { class: 'interval', onchange: read }, h('span', {}, label), inputs[0], '–', inputs[1]);
}

export function createLimitFields(context: Context, signal: AbortSignal): HTMLElement[] {
  const { t } = context;
  const presets = RANGES.map(([name, range]) => {
    const element = button(t(name), () => changeSettings(context, { range }));
    context.watch(
      ['beamSettings'],
      ({ beamSettings }) => setPressed(element, String(beamSettings?.range) === String(range)),
      signal,
    );
    return element;
  });
  return [
    h('div', { class: 'group' }, ...presets),
    intervalField(context, 'range', t('CT numbers'), [t('Lowest CT number'), t('Highest CT number')], signal),
    intervalField(context, 'depth', t('Depth, mm'), [t('Nearest depth'), t('Farthest depth')], signal),
    h('small', {}, t('Depth counts from the isocentre, and is negative toward the source.')),
  ];
}
