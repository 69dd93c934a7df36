import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';

/** Says that table removal has taken something, and switches between the scan with it and without. */
export function createTableNotice({ state, set, t, watch }: Context): HTMLElement {
  const text = h('span');
  const toggle = button('', () => set({ keepTable: !state.keepTable }));
  const notice = h('div', { class: 'table-notice', role: 'status' }, text, toggle);
  let hasTable = false;
  watch(['scan'], () => (hasTable = false));
  watch(['scan', 'shown', 'keepTable', 'controls', 'strings'], ({ shown, keepTable, controls }) => {
    if (!keepTable && !state.preparing) hasTable = !!shown?.hasRemovedTable;
    notice.hidden = !hasTable || !controls.includes('overlay');
    text.textContent = keepTable ? t('Table shown') : t('Table removed');
    toggle.textContent = keepTable ? t('Remove it') : t('Bring it back');
  });
  return notice;
}
