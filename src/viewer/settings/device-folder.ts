import type { GUI } from 'lil-gui';
import { copy } from '../save/download.js';
import type { Context, State } from '../state.js';
import { h } from '../ui/dom.js';
import { addFolder } from './fields.js';

function reportOf({ info, halvings }: State): string {
  if (!info) return 'Nothing has been drawn yet.';
  const { reasons, ...facts } = info;
  const lines = Object.entries({ ...facts, ...(halvings ? { halvings } : {}) }).map(
    ([key, value]) => `${key}: ${value}`,
  );
  return [...lines, '', ...reasons].join('\n');
}

export function addDeviceFolder(context: Context, parent: GUI): GUI {
  const folder = addFolder(context, parent, 'Device', ['backend']);
  folder.add('Cast rays on', {
    get: () => context.state.backend,
    put: (backend) => ({ backend }),
    range: { 'The faster one': 'auto', WebGL2: 'webgl2', CPU: 'cpu' },
  });
  const report = folder.gui.$children.appendChild(h('p', { class: 'report device' }));
  context.watch(['info', 'halvings'], (state) => {
    if (report.textContent !== reportOf(state)) report.textContent = reportOf(state);
  });
  folder.button('Copy for a bug report', () =>
    copy(context, `${reportOf(context.state)}\n\n${navigator.userAgent}\n`).catch(context.fail),
  );
  return folder.gui;
}
