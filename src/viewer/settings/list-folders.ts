// The folders that are lists: labelled structures, landmarks, and what the device can do.
import type { GUI } from 'lil-gui';
import { withView } from '../camera/actions.js';
import { tintOf } from '../render/masks.js';
import { copy } from '../save/download.js';
import type { Context, LabelMode, State } from '../state.js';
import { button, h, iconButton, setPressed } from '../ui/dom.js';
import { pickFiles } from '../open/pick-and-drop.js';
import { addFolder } from './fields.js';

const MODES: Record<LabelMode, string> = { hide: 'Hide', isolate: 'Only', tint: 'Tint' };
/** A map of thousands of labels is searched, not scrolled. */
const MOST_ROWS = 300;

export function addLabelFolder(context: Context, parent: GUI): GUI {
  const { state, set, watch } = context;
  const folder = addFolder(context, parent, 'Labels', ['labels', 'labelModes', 'scan']);
  const search = h('input', { type: 'search', placeholder: 'Find a structure', 'aria-label': 'Find a structure' });
  const searchRow = h('div', { class: 'row' }, search);
  const list = h('div', { class: 'labels' });
  let toggles: { element: HTMLElement; ids: number[]; mode: LabelMode }[] = [];
  const isIn = (ids: number[], mode: LabelMode): boolean => ids.every((id) => state.labelModes.get(id) === mode);
  const refresh = (): void => toggles.forEach(({ element, ids, mode }) => setPressed(element, isIn(ids, mode)));

  function row(name: string, ids: number[]): HTMLElement {
    const buttons = (Object.keys(MODES) as LabelMode[]).map((mode) => {
      function toggle(): void {
        const labelModes = new Map(state.labelModes);
        const wasOn = isIn(ids, mode);
        for (const id of ids) void (wasOn ? labelModes.delete(id) : labelModes.set(id, mode));
        set({ labelModes });
      }
      const element = button(MODES[mode], toggle, { 'aria-label': `${MODES[mode]} ${name}` });
      if (mode === 'tint' && ids.length === 1)
        element.style.setProperty('--accent', `rgb(${tintOf(state.labels!, ids[0])})`);
      toggles.push({ element, ids, mode });
      return element;
    });
    return h('div', { class: 'row' }, h('span', {}, name), ...buttons);
  }

  function fill(): void {
    const { ids = [], names = {} } = state.labels ?? {};
    const spaced = (text: string): string => text.replace(/_/g, ' ');
    const nameOf = (id: number): string => spaced(names[id] ?? `Label ${id}`);
    const found = ids.filter((id) => nameOf(id).toLowerCase().includes(spaced(search.value).toLowerCase().trim()));
    toggles = [];
    searchRow.hidden = ids.length < 2;
    list.replaceChildren(
      ...(found.length > 1 ? [row(`All ${found.length}`, found)] : []),
      ...found.slice(0, MOST_ROWS).map((id) => row(nameOf(id), [id])),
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

export function addLandmarkFolder(context: Context, parent: GUI): GUI {
  const { state, set } = context;
  const gui = parent.addFolder('Landmarks');
  context.watch(['landmarks'], ({ landmarks }) => {
    const rows = landmarks.slice(0, MOST_ROWS).map((landmark, index) => {
      const name = landmark.label ?? `Landmark ${index + 1}`;
      const position = landmark.position.map((mm) => mm.toFixed(1)).join(', ');
      return h(
        'div',
        { class: 'row' },
        h('span', {}, name, ' ', h('small', {}, `(${position})`)),
        button('Centre', () => set(withView(state, { isocenter: landmark.position, pan: [0, 0] })), {
          'aria-label': `Centre on ${name}`,
        }),
        iconButton('close', `Remove ${name}`, () =>
          set({ landmarks: landmarks.filter((other) => other !== landmark) }),
        ),
      );
    });
    const help = h('p', { class: 'report' }, 'Shift-click a slice to set one, or press the pin to mark the isocentre.');
    gui.$children.replaceChildren(...(rows.length ? rows : [help]));
  });
  return gui;
}

function reportOf({ info, halvings }: State): string {
  if (!info) return 'Nothing has been drawn yet.';
  const { reasons, ...facts } = info;
  const lines = Object.entries({ ...facts, ...(halvings ? { halvings } : {}) }).map(
    ([key, value]) => `${key}: ${value}`,
  );
  return [...lines, '', ...reasons].join('\n');
}

export function addDeviceFolder(context: Context, parent: GUI): GUI {
  const folder = addFolder(context, parent, 'Device', []);
  const report = folder.gui.$children.appendChild(h('p', { class: 'report device' }));
  context.watch(['info', 'halvings'], (state) => {
    if (report.textContent !== reportOf(state)) report.textContent = reportOf(state);
  });
  folder.button('Copy for a bug report', () =>
    copy(context, `${reportOf(context.state)}\n\n${navigator.userAgent}\n`).catch(context.fail),
  );
  return folder.gui;
}
