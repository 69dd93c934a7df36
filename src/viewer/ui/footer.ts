import type { Context } from '../state.js';
import { h } from './dom.js';

export function createFooter({ t, watch }: Context): HTMLElement {
  const notices = h('span', { class: 'notices' });
  watch(['info', 'halvings', 'scan', 'controls'], ({ info, halvings, scan, controls }) => {
    const hasHeader = controls.some((name) => ['open', 'save', 'settings'].includes(name));
    const parts = [
      scan?.isSynthetic && !hasHeader && t('Synthetic.'),
      info?.backend === 'cpu' && t('Drawn on the CPU.'),
      halvings &&
        t('Drawn from a smaller copy (1/{factor} resolution): the GPU cannot hold this scan.', {
          factor: 2 ** halvings,
        }),
    ];
    const text = parts.filter(Boolean).join(' ');
    if (notices.textContent !== text) notices.textContent = text;
  });
  return h('footer', {}, t('Not a medical device. Not for diagnosis or treatment.'), ' ', notices);
}
