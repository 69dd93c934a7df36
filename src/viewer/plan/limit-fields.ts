// The range of CT numbers, and the depth about the isocentre, that go into the picture.
import type { Vec2 } from '../../geometry/fields.js';
import type { Context } from '../state.js';
import { button, h, setPressed } from '../ui/dom.js';
import { changeSettings } from './beam-settings.js';

const RANGES: Record<string, Vec2 | undefined> = {
  All: undefined,
  Bone: [150, Infinity],
  'Soft tissue': [-200, 150],
};

/** Two numbers. One that is left empty sets no limit. */
function intervalField(
  context: Context,
  key: 'range' | 'depth',
  label: string,
  names: string[],
  signal: AbortSignal,
): HTMLElement {
  const inputs = names.map((name) =>
    h('input', { type: 'number', step: 'any', placeholder: 'any', 'aria-label': name }),
  );
  function read(): void {
    const [low, high] = inputs.map(({ value }, end) => (value ? Number(value) : end ? Infinity : -Infinity));
    for (const input of inputs) input.setAttribute('aria-invalid', String(low >= high));
    if (low >= high) context.set({ hint: { text: 'The first number must be the lower one.' } });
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
  return h('div', { class: 'interval', onchange: read }, h('span', {}, label), inputs[0], 'to', inputs[1]);
}

export function createLimitFields(context: Context, signal: AbortSignal): HTMLElement[] {
  const presets = Object.entries(RANGES).map(([name, range]) => {
    const element = button(name, () => changeSettings(context, { range }));
    context.watch(
      ['beamSettings'],
      ({ beamSettings }) => setPressed(element, String(beamSettings?.range) === String(range)),
      signal,
    );
    return element;
  });
  return [
    h('div', { class: 'group' }, ...presets),
    intervalField(context, 'range', 'CT numbers', ['Lowest CT number', 'Highest CT number'], signal),
    intervalField(context, 'depth', 'Depth, mm', ['Nearest depth', 'Farthest depth'], signal),
    h('small', {}, 'Depth counts from the isocentre, and is negative toward the source.'),
  ];
}
