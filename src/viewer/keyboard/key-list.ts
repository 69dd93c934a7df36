// The list of keys, which the question mark opens.
import type { Control } from '../controls.js';
import type { Context } from '../state.js';
import { keepTranslated } from '../strings/keep-translated.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { h, iconButton } from '../ui/dom.js';
import css from './key-list.css?inline';

/** What the host has left out of `controls` is not listed. */
type Row = [keys: string, effect: string, needs?: Control];

const ARROWS = msg('Arrows');
const ENTER = msg('Enter');
const ESCAPE = msg('Escape');
const SHIFT_ARROWS = msg('Shift + arrows');

const SECTIONS: [title: string, rows: Row[], needs?: Control][] = [
  [
    msg('On the picture'),
    [
      [ARROWS, msg('Orbit, or use the pan or window tool')],
      [SHIFT_ARROWS, msg('Pan')],
      [msg('+ and −'), msg('Zoom')],
      [msg('0 or Home'), msg('Reset')],
      ['O, P, W', msg('Choose the orbit, pan or window tool'), 'tools'],
      ['R', msg('Measure with the ruler'), 'tools'],
      [ENTER, msg('Show the cursor')],
      [ESCAPE, msg('Clear the ruler'), 'tools'],
    ],
  ],
  [
    msg('With the cursor'),
    [
      [ARROWS, msg('Move it, and read what lies under it')],
      [SHIFT_ARROWS, msg('Move it by one pixel')],
      [msg('+ and −'), msg('Zoom about it')],
      [msg('Enter or Space'), msg('Set an end of the ruler, select a body, or pick a point in an X-ray')],
      [ESCAPE, msg('Hide it')],
    ],
  ],
  [
    msg('On a slice'),
    [
      [ARROWS, msg('Move the isocentre; with Shift, ten times as far')],
      [ENTER, msg('Set a landmark')],
    ],
    'slices',
  ],
  [
    msg('Bodies'),
    [
      ['B', msg('Select the next body')],
      [msg('Tab'), msg('Go from its middle to its head, its tip and the ring that turns it')],
      [ARROWS, msg('Move by 1 mm or 1°; with Shift, by a tenth')],
      [msg('Page Up, Down'), msg('Move it along its axis')],
      [msg('Delete'), msg('Remove it')],
      [msg('Ctrl + Z, Ctrl + Y'), msg('Undo and redo')],
      [ESCAPE, msg('Deselect it')],
    ],
    'bodies',
  ],
  [
    msg('On an X-ray'),
    [
      [ARROWS, msg('Slide, spin or tilt the patient, as chosen in the panel')],
      [ESCAPE, msg('Cancel an alignment')],
    ],
    'xrays',
  ],
  [msg('Collimator'), [[msg('Tab, then arrows'), msg('Move a blade')]], 'add'],
];

function createList({ state, set, t }: Context): HTMLElement {
  const isOffered = ([, , needs]: [unknown, unknown, Control?]): boolean => !needs || state.controls.includes(needs);
  const sections = SECTIONS.filter(isOffered).map(([title, rows]) => {
    const terms = rows.filter(isOffered).flatMap(([keys, effect]) => [h('dt', {}, t(keys)), h('dd', {}, t(effect))]);
    return h('section', {}, h('h3', {}, t(title)), h('dl', {}, ...terms));
  });
  const close = (): void => set({ isKeyListOpen: false });
  const onkeydown = ({ key }: KeyboardEvent): unknown => key === 'Escape' && close();
  const title = t('Keyboard shortcuts');
  return h(
    'div',
    // With the focus on it, the arrow keys scroll it.
    { class: 'card', role: 'dialog', 'aria-label': title, tabindex: 0, onkeydown },
    h('div', { class: 'heading' }, h('h2', {}, title), iconButton('close', t('Close'), close)),
    h('div', { class: 'sections' }, ...sections),
  );
}

function createCover(context: Context): HTMLElement {
  const root = context.host.shadowRoot!;
  const cover = h('div', { class: 'cover key-list' });
  let opener: Element | null = null;
  context.watch(['isKeyListOpen'], ({ isKeyListOpen }) => {
    if (!isKeyListOpen) {
      if (cover.contains(root.activeElement)) (opener as HTMLElement | null)?.focus({ preventScroll: true });
      return cover.replaceChildren();
    }
    opener = root.activeElement;
    const list = cover.appendChild(createList(context));
    // The cover itself may not be on the page yet.
    queueMicrotask(() => opener && list.focus({ preventScroll: true }));
  });
  return cover;
}

export function start(context: Context): void {
  const root = context.host.shadowRoot!;
  adoptStyles(root, css);
  root.querySelector('.body')!.append(keepTranslated(context, createCover));
}
