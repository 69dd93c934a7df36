import type { GUI } from 'lil-gui';
import type { Context, LabelMode } from '../state.js';
import { button, h, setPressed } from '../ui/dom.js';
import { pickFiles } from '../open/pick-and-drop.js';
import { addFolder } from './fields.js';

const MODES: Record<LabelMode, string> = { hide: 'Hide', isolate: 'Only', tint: 'Tint' };
/** A map of thousands of labels is searched, not scrolled. */
const MAX_ROWS = 300;

export function addLabelFolder(context: Context, parent: GUI): GUI {
  const { state, set, watch } = context;
  const folder = addFolder(context, parent, 'Labels', ['labels', 'labelModes', 'scan']);
  const search = h('input', { type: 'search', placeholder: 'Find a structure', 'aria-label': 'Find a structure' });
  const searchRow = h('div', { class: 'row' }, search);
  const list = h('div', { class: 'labels' });
  let toggles: { element: HTMLElement; ids: number[]; mode: LabelMode }[] = [];
  const isIn = (ids: number[], mode: LabelMode): boolean => ids.every((id) => state.labelModes.get(id) === mode);
  const refresh = (): void => toggles.forEach(({ element, ids, mode }) => setPressed(element, isIn(ids, mode)));

  function row(name: string, ids: number[], color?: string): HTMLElement {
    const buttons = (Object.keys(MODES) as LabelMode[]).map((mode) => {
      function toggle(): void {
        const labelModes = new Map(state.labelModes);
        const wasOn = isIn(ids, mode);
        for (const id of ids) void (wasOn ? labelModes.delete(id) : labelModes.set(id, mode));
        set({ labelModes });
      }
      const element = button(MODES[mode], toggle, { 'aria-label': `${MODES[mode]} ${name}` });
      if (mode === 'tint' && color) element.style.setProperty('--accent', color);
      toggles.push({ element, ids, mode });
      return element;
    });
    return h('div', { class: 'row' }, h('span', {}, name), ...buttons);
  }

  function fill(): void {
    const structures = state.labels?.structures.filter(({ voxels }) => voxels) ?? [];
    const spaced = (text: string): string => text.replace(/_/g, ' ');
    const found = structures.filter(({ name }) =>
      spaced(name).toLowerCase().includes(spaced(search.value).toLowerCase().trim()),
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
      ...found.slice(0, MAX_ROWS).map(({ id, name, color }) => row(spaced(name), [id], color)),
    );
    refresh();
  }

  folder.button(
    'Open a label map and names…',
    () => pickFiles(context, 'labels'),
    () => state.scan,
  );
  folder.button(
    'Show all as they are',
    () => set({ labelModes: new Map() }),
    () => state.labels,
  );
  folder.gui.$children.append(searchRow, list);
  search.addEventListener('input', fill);
  watch(['labels'], () => {
    search.value = '';
    fill();
  });
  watch(['labelModes'], refresh);
  return folder.gui;
}
