import type { Context } from '../state.js';
import { h } from './dom.js';

export function createFooter({ watch }: Context): HTMLElement {
  const notices = h('span', { class: 'notices' });
  watch(['info', 'halvings', 'scan', 'controls'], ({ info, halvings, scan, controls }) => {
    const hasHeader = controls.some((name) => ['open', 'save', 'settings'].includes(name));
    const parts = [
      scan?.isSynthetic && !hasHeader && 'Synthetic.',
      info?.backend === 'cpu' && 'Drawn on the CPU.',
      halvings && `Drawn from a smaller copy (1/${2 ** halvings} resolution): the GPU cannot hold this scan.`,
    ];
    const text = parts.filter(Boolean).join(' ');
    if (notices.textContent !== text) notices.textContent = text;
  });
  return h('footer', {}, 'Not a medical device. Not for diagnosis or treatment. ', notices);
}
