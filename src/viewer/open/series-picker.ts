import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';

export function createSeriesPicker({ host, set, watch }: Context): HTMLElement {
  const cover = h('div', { class: 'cover' });
  const close = (): void => set({ isChoosing: false });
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
        description || 'No description',
        h('small', {}, [modality, `${slices} slices`].filter(Boolean).join(', ')),
      ),
    );
    const title = 'Choose a series';
    cover.replaceChildren(
      h(
        'div',
        { class: 'card', role: 'dialog', 'aria-label': title },
        h('h2', {}, title),
        ...options,
        button('Cancel', close),
      ),
    );
    // Focus is not taken from the rest of the page.
    if (host.shadowRoot!.activeElement) options[0].focus();
  });
  return cover;
}
