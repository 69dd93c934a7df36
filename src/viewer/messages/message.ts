import { h, type Child } from '../ui/dom.js';

export const message = (kind: string, text: string, ...actions: Child[]): HTMLElement =>
  h('div', { class: `message ${kind}` }, h('span', {}, text), ...actions);
