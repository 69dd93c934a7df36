import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';

export function createSeriesPicker({ host, set, t, watch }: Context): HTMLElement {
  const cover = h('div', { class: 'cover' });
  let opener: HTMLElement | null = null;
  function close(): void {
    set({ isChoosing: false });
    opener?.focus();
  }
  cover.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  watch(['choices', 'isChoosing'], ({ choices, isChoosing }) => {
    if (!choices || !isChoosing) return cover.replaceChildren();
    const options = choices.series.map(({ uid, description, modality, slices }) =>
      h(
        'button',
        {
          type: 'button',
          class: 'series filled',
          onclick: () => set({ request: { ...choices, series: uid }, isChoosing: false }),
        },
        description || t('No description'),
        h(
          'small',
          {},
          [modality, t(['{count} slice', '{count} slices'], { count: slices })].filter(Boolean).join(', '),
        ),
      ),
    );
    const title = t('Choose a series');
    cover.replaceChildren(
      h(
        'div',
        { class: 'card', role: 'dialog', 'aria-label': title },
        h('h2', {}, title),
        ...options,
        button(t('Cancel'), close),
      ),
    );
    // Focus is not taken from the rest of the page.
    opener = host.shadowRoot!.activeElement as HTMLElement | null;
    if (opener) options[0].focus();
  });
  return cover;
}
