import type { GUI } from 'lil-gui';
import { spacedName, structureName } from '../labels/structures.js';
import type { Context, LabelMode } from '../state.js';
import { msg } from '../strings/translate.js';
import { button, h, setPressed } from '../ui/dom.js';
import { pickFiles } from '../open/pick-and-drop.js';
import { addFolder } from './fields.js';

type Toggle = LabelMode | 'outline';

const TOGGLES: Record<Toggle, [text: string, label: string]> = {
  hide: [msg('Hide'), msg('Hide {name}')],
  isolate: [msg('Only'), msg('Only {name}')],
  tint: [msg('Tint'), msg('Tint {name}')],
  outline: [msg('Outline'), msg('Outline {name}')],
};
/** A map of thousands of labels is searched, not scrolled. */
const MAX_ROWS = 300;

export function addLabelFolder(context: Context, parent: GUI): GUI {
  const { state, set, t, watch } = context;
  const folder = addFolder(context, parent, t('Labels'), ['labels', 'labelModes', 'scan']);
  const search = h('input', {
    type: 'search',
    placeholder: t('Find a structure'),
    'aria-label': t('Find a structure'),
  });
  const searchRow = h('div', { class: 'row' }, search);
  const list = h('div', { class: 'labels' });
  let toggles: { element: HTMLElement; ids: number[]; toggle: Toggle }[] = [];
  const isOn = (ids: number[], toggle: Toggle): boolean =>
    ids.every((id) => (toggle === 'outline' ? state.outlined.has(id) : state.labelModes.get(id) === toggle));
  const refresh = (): void => toggles.forEach(({ element, ids, toggle }) => setPressed(element, isOn(ids, toggle)));

  function flip(ids: number[], toggle: Toggle): void {
    const [labelModes, outlined, wasOn] = [new Map(state.labelModes), new Set(state.outlined), isOn(ids, toggle)];
    for (const id of ids) {
      if (toggle === 'outline') outlined[wasOn ? 'delete' : 'add'](id);
      else if (wasOn) labelModes.delete(id);
      else labelModes.set(id, toggle);
    }
    set(toggle === 'outline' ? { outlined } : { labelModes });
  }

  function row(name: string, ids: number[], color?: string): HTMLElement {
    const buttons = (Object.keys(TOGGLES) as Toggle[]).map((toggle) => {
      const [text, label] = TOGGLES[toggle];
      const element = button(t(text), () => flip(ids, toggle), { 'aria-label': t(label, { name }) });
      toggles.push({ element, ids, toggle });
      return element;
    });
    const element = h('div', { class: 'row' }, h('span', {}, name), ...buttons);
    if (color) element.style.setProperty('--structure', color);
    return element;
  }

  function fill(): void {
    const structures = state.labels?.structures.filter(({ voxels }) => voxels) ?? [];
    const found = structures.filter(({ name }) =>
      structureName(name, t).toLowerCase().includes(spacedName(search.value).toLowerCase().trim()),
    );
    toggles = [];
    searchRow.hidden = structures.length < 2;
    list.replaceChildren(
      ...(found.length > 1
        ? [
            row(
              t('All {count}', { count: found.length }),
              found.map(({ id }) => id),
            ),
          ]
        : []),
      ...found.slice(0, MAX_ROWS).map(({ id, name, color }) => row(structureName(name, t), [id], color)),
    );
    refresh();
  }

  folder.button(
    t('Open a segmentation…'),
    () => pickFiles(context, 'labels'),
    () => state.scan,
  );
  folder.button(
    t('Show all as they are'),
    () => set({ labelModes: new Map(), outlined: new Set() }),
    () => state.labels,
  );
  folder.gui.$children.append(searchRow, list);
  search.addEventListener('input', fill);
  watch(['labels'], () => {
    search.value = '';
    fill();
  });
  watch(['labelModes', 'outlined'], refresh);
  return folder.gui;
}
