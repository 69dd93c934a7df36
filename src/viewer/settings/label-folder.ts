import type { GUI } from 'lil-gui';
import { spacedName } from '../labels/structures.js';
import type { Context, LabelMode } from '../state.js';
import { button, h, setPressed } from '../ui/dom.js';
import { pickFiles } from '../open/pick-and-drop.js';
import { addFolder } from './fields.js';

type Toggle = LabelMode | 'outline';

const TOGGLES: Record<Toggle, string> = { hide: 'Hide', isolate: 'Only', tint: 'Tint', outline: 'Outline' };
/** A map of thousands of labels is searched, not scrolled. */
const MAX_ROWS = 300;

export function addLabelFolder(context: Context, parent: GUI): GUI {
  const { state, set, watch } = context;
  const folder = addFolder(context, parent, 'Labels', ['labels', 'labelModes', 'scan']);
  const search = h('input', { type: 'search', placeholder: 'Find a structure', 'aria-label': 'Find a structure' });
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
      const element = button(TOGGLES[toggle], () => flip(ids, toggle), { 'aria-label': `${TOGGLES[toggle]} ${name}` });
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
      spacedName(name).toLowerCase().includes(spacedName(search.value).toLowerCase().trim()),
    );
    toggles = [];
    searchRow.hidden = structures.length < 2;
    list.replaceChildren(
      ...(found.length > 1
        ? [
            row(
              `All ${found.length}`,
              found.map(({ id }) => id),
            ),
          ]
        : []),
      ...found.slice(0, MAX_ROWS).map(({ id, name, color }) => row(spacedName(name), [id], color)),
    );
    refresh();
  }

  folder.button(
    'Open a segmentation…',
    () => pickFiles(context, 'labels'),
    () => state.scan,
  );
  folder.button(
    'Show all as they are',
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
