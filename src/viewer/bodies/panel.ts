// The list of bodies, beside the picture.
import type { Context } from '../state.js';
import { button, h, iconButton, setPressed } from '../ui/dom.js';
import { nameAt } from './bodies.js';
import { createBodyFields } from './body-fields.js';
import { historyOf, removeBody, stepHistory } from './edit.js';

export function createBodyPanel(context: Context): HTMLElement {
  const { state, set, watch, t } = context;
  const list = h('div', { class: 'list' });
  const content = h('div', { class: 'content' }, list, createBodyFields(context));
  const undo = button(t('Undo'), () => stepHistory(context, 'undo'));
  const redo = button(t('Redo'), () => stepHistory(context, 'redo'));
  const fold = button(
    t('Bodies'),
    () => {
      content.hidden = panel.classList.toggle('folded');
      fold.setAttribute('aria-expanded', String(!content.hidden));
    },
    { class: 'fold', 'aria-expanded': 'true' },
  );
  const panel = h(
    'div',
    { class: 'bodies', role: 'group', 'aria-label': t('Bodies') },
    h('div', { class: 'bar' }, fold, undo, redo),
    content,
  );

  function row(name: string, index: number): HTMLElement {
    const select = button(name, () => set({ selectedBody: state.selectedBody === index ? undefined : index }));
    function remove(): void {
      removeBody(context, index);
      undo.focus();
    }
    return h('div', {}, select, iconButton('close', t('Remove {name}', { name }), remove));
  }

  let listed = '';
  watch(['bodies', 'selectedBody', 'controls', 'scan'], ({ bodies = [], selectedBody, controls, scan }) => {
    const names = bodies.map((body, index) => nameAt(body, index, t));
    // Not at each step of a drag, and not from under the focus.
    if (listed !== JSON.stringify(names)) list.replaceChildren(...names.map(row));
    listed = JSON.stringify(names);
    [...list.children].forEach((element, k) => setPressed(element.firstElementChild!, k === selectedBody));
    const { past, future } = historyOf(state);
    [undo.disabled, redo.disabled] = [!past.length, !future.length];
    // With the last body gone, the panel stays only while that can be undone.
    panel.hidden = !scan || !controls.includes('bodies') || !(bodies.length || past.length);
  });
  return panel;
}
