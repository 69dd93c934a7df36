import type { GUI } from 'lil-gui';
import { copy } from '../save/download.js';
import type { Context, State } from '../state.js';
import { english, msg, type Translate } from '../strings/translate.js';
import { h } from '../ui/dom.js';
import { addFolder } from './fields.js';

/** The values are those of `ProjectorInfo`, which the manual explains by the same names. */
const FACTS: Record<string, string> = {
  backend: msg('backend: {value}'),
  device: msg('device: {value}'),
  storage: msg('storage: {value}'),
  target: msg('target: {value}'),
  method: msg('method: {value}'),
  bricks: msg('bricks: {value}'),
  streaming: msg('streaming: {value}'),
  bytes: msg('bytes: {value}'),
  halvings: msg('halvings: {value}'),
};

function reportOf({ info, halvings }: State, t: Translate): string {
  if (!info) return t('Nothing has been drawn yet.');
  const { reasons, ...facts } = info;
  const lines = Object.entries({ ...facts, ...(halvings ? { halvings } : {}) }).map(([key, value]) =>
    t(FACTS[key] ?? `${key}: {value}`, { value: key === 'device' ? t.message(String(value)) : String(value) }),
  );
  return [...lines, '', ...reasons.map(t.message)].join('\n');
}

export function addDeviceFolder(context: Context, parent: GUI): GUI {
  const { t } = context;
  const folder = addFolder(context, parent, t('Device'), ['backend']);
  folder.add(t('Cast rays on'), {
    get: () => context.state.backend,
    put: (backend) => ({ backend }),
    range: { [t('The faster one')]: 'auto', WebGL2: 'webgl2', [t('CPU')]: 'cpu' },
  });
  const report = folder.gui.$children.appendChild(h('p', { class: 'report device' }));
  context.watch(['info', 'halvings'], (state) => {
    if (report.textContent !== reportOf(state, t)) report.textContent = reportOf(state, t);
  });
  folder.button(t('Copy for a bug report'), () =>
    copy(context, `${reportOf(context.state, english)}\n\n${navigator.userAgent}\n`).catch(context.fail),
  );
  return folder.gui;
}
