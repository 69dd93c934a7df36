import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';
import { pickFiles } from './pick-and-drop.js';

/** What an empty viewer shows. */
export function createWelcome(context: Context): HTMLElement {
  const { t } = context;
  const card = h(
    'div',
    { class: 'card empty' },
    h('h2', {}, t('Drop a CT here')),
    h('p', {}, t('DICOM files, a folder or a zip; NIfTI, NRRD or MetaImage. It stays on this device.')),
    button(t('Choose files'), () => pickFiles(context, 'files'), { class: 'filled' }),
  );
  const cover = h('div', { class: 'cover' }, card);
  context.watch(['request', 'controls', 'isChoosing'], ({ request, controls, isChoosing }) => {
    cover.hidden = !!request || !!isChoosing || !controls.includes('open');
  });
  return cover;
}
