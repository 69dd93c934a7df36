import type { Control } from '../controls.js';
import type { Context } from '../state.js';
import { keepTranslated } from '../strings/keep-translated.js';
import { followLanguage } from '../strings/language.js';
import { h } from './dom.js';
import { createDropZone } from '../open/pick-and-drop.js';
import { createHeader } from './header.js';
import { createInset } from '../panels/inset.js';
import { createLevelsPanel } from '../levels/panel.js';
import { createTableNotice } from '../table/table-notice.js';
import { createMessages } from '../messages/messages.js';
import { createSeriesPicker } from '../open/series-picker.js';
import { createWelcome } from '../open/welcome.js';
import { createFooter } from './footer.js';
import { createSlice, PLANES } from '../panels/slices.js';
import { createStage } from './stage.js';
import { createToolbar } from './toolbar.js';

/** The column of the inset and the slices. */
function createPanels(context: Context): HTMLElement {
  const tile = (control: Control, create: (context: Context) => HTMLElement): HTMLElement =>
    keepTranslated(context, (part) => {
      const element = create(part);
      part.watch(['controls'], ({ controls }) => (element.hidden = !controls.includes(control)));
      return element;
    });
  const slices = PLANES.map((plane) => tile('slices', (part) => createSlice(part, plane)));
  const panels = h('div', { class: 'context' }, tile('inset', createInset), ...slices);
  context.watch(['controls', 'scan'], ({ controls, scan }) => {
    panels.hidden = !scan || !(controls.includes('inset') || controls.includes('slices'));
  });
  return panels;
}

function createSettings(context: Context): HTMLElement {
  const settings = h('div', { class: 'settings', role: 'group', 'aria-label': context.t('Settings') });
  let filled: Promise<void> | undefined;
  context.watch(['isSettingsOpen', 'controls'], ({ isSettingsOpen, controls }) => {
    settings.hidden = !isSettingsOpen || !controls.includes('settings');
    if (settings.hidden) return;
    filled ??= import('../settings/settings.js')
      .then(({ fillSettings }) => fillSettings(context, settings))
      .catch(context.fail);
  });
  return settings;
}

const numbersInUse = new Set<number>();

/** A screen reader lists a page's regions by name, so each viewer has its own. */
function nameRegion({ t, watch, signal }: Context, viewer: HTMLElement): void {
  let number = 1;
  while (numbersInUse.has(number)) number++;
  numbersInUse.add(number);
  signal.addEventListener('abort', () => numbersInUse.delete(number));
  watch(['strings'], () =>
    viewer.setAttribute('aria-label', number > 1 ? t('X-ray viewer {number}', { number }) : t('X-ray viewer')),
  );
}

export function createLayout(context: Context): HTMLElement {
  const viewer = h('section', { class: 'viewer' });
  followLanguage(context, viewer);
  nameRegion(context, viewer);
  const part = (create: (context: Context) => HTMLElement): HTMLElement => keepTranslated(context, create);
  const stage = createStage(context);
  const panels = createPanels(context);
  stage.append(
    part(createWelcome),
    createTableNotice(context),
    ...[createLevelsPanel, createMessages, createSeriesPicker].map(part),
  );
  viewer.append(
    part((header) => createHeader(header, context, panels)),
    h('div', { class: 'body' }, stage, part(createSettings), panels),
    part(createToolbar),
    part(createFooter),
    createDropZone(context),
  );
  return viewer;
}
