import type { Context } from '../state.js';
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

function createPanels(context: Context): HTMLElement {
  const inset = createInset(context);
  const slices = PLANES.map((plane) => createSlice(context, plane));
  const panels = h('div', { class: 'context' }, inset, ...slices);
  context.watch(['controls', 'scan'], ({ controls, scan }) => {
    inset.hidden = !controls.includes('inset');
    for (const slice of slices) slice.hidden = !controls.includes('slices');
    panels.hidden = !scan || (inset.hidden && slices[0].hidden);
  });
  return panels;
}

function createSettings(context: Context): HTMLElement {
  const settings = h('aside', { class: 'settings', 'aria-label': 'Settings' });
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

export function createLayout(context: Context): HTMLElement {
  const stage = createStage(context);
  const panels = createPanels(context);
  stage.append(
    createWelcome(context),
    createTableNotice(context),
    createLevelsPanel(context),
    createMessages(context),
    createSeriesPicker(context),
  );
  return h(
    'div',
    { class: 'viewer' },
    createHeader(context, panels),
    h('div', { class: 'body' }, stage, createSettings(context), panels),
    createToolbar(context),
    createFooter(context),
    createDropZone(context),
  );
}
