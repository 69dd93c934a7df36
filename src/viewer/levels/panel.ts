import type { Context } from '../state.js';
import { h } from '../ui/dom.js';

/** The histogram's place over the picture. Its code loads when it is first opened. */
export function createLevelsPanel(context: Context): HTMLElement {
  const panel = h('div', { class: 'levels', hidden: true });
  let filled: Promise<void> | undefined;
  context.watch(['isLevelsOpen', 'scan'], ({ isLevelsOpen, scan }) => {
    panel.hidden = !isLevelsOpen || !scan;
    if (panel.hidden) return;
    filled ??= import('./editor.js').then(({ fillEditor }) => fillEditor(context, panel)).catch(context.fail);
  });
  return panel;
}
