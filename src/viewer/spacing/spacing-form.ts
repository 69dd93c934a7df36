// A form for the size of a scan's voxels, where its file gives none or a wrong one.
import { column, length, type Vec3 } from '../../core/vec.js';
import type { Context } from '../state.js';
import { LANGUAGE_KEYS } from '../strings/keep-translated.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { button, h } from '../ui/dom.js';
import css from './spacing-form.css?inline';

const AXES = [msg('Width'), msg('Height'), msg('Slice step')];
const [LEAST_MM, MOST_MM] = [1e-6, 1e4];

function createForm({ state, set, t }: Context, close: () => void): HTMLElement {
  const { volume, request } = state.scan!;
  const given = AXES.map((_, axis) => String(Number(length(column(volume.indexToWorld, axis)).toPrecision(6))));
  const inputs = given.map((value) =>
    h('input', { type: 'number', required: true, step: 'any', min: LEAST_MM, max: MOST_MM, value }),
  );
  // Most voxels are cubes: sides that were as long as the width follow it, until they are typed in.
  const following = new Set(inputs.filter((_, axis) => axis > 0 && given[axis] === given[0]));
  for (const input of inputs) input.addEventListener('input', () => following.delete(input));
  inputs[0].addEventListener('input', () => following.forEach((input) => (input.value = inputs[0].value)));

  // Not a submit event, which a sandboxed frame without `allow-forms` never sends.
  function apply(): void {
    if (!inputs.every((input) => input.reportValidity())) return;
    const next = { ...request, spacing: inputs.map((input) => input.valueAsNumber) as Vec3 };
    set({ request: next, levelsRequest: state.levels && next, isSpacingOpen: false });
  }
  function applyOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    // The same press would go on to click the button that gets the focus back.
    event.preventDefault();
    apply();
  }
  for (const input of inputs) input.addEventListener('keydown', applyOnEnter);
  return h(
    'div',
    { class: 'card spacing', role: 'dialog', 'aria-label': t('Voxel size') },
    h('h2', {}, t('Voxel size')),
    h(
      'p',
      {},
      t('Millimetres from one voxel to the next. There are {dimensions} of them.', {
        dimensions: volume.dims.join(' × '),
      }),
    ),
    h('div', {}, ...inputs.map((input, axis) => h('label', {}, t(AXES[axis]), input))),
    h('div', {}, button(t('Cancel'), close), button(t('Apply'), apply, { class: 'filled' })),
  );
}

export function start(context: Context): void {
  const root = context.host.shadowRoot!;
  adoptStyles(root, css);
  const cover = root.querySelector('.stage')!.appendChild(h('div', { class: 'cover' }));
  const close = (): void => context.set({ isSpacingOpen: false });
  cover.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  context.watch(['isSpacingOpen', 'scan', ...LANGUAGE_KEYS], ({ isSpacingOpen, scan }) => {
    cover.replaceChildren(...(isSpacingOpen && scan ? [createForm(context, close)] : []));
    if (root.activeElement) cover.querySelector('input')?.focus();
  });
}
