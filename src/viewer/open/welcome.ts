import type { Context } from '../state.js';
import { button, h } from '../ui/dom.js';
import { pickFiles } from './pick-and-drop.js';

/** What an empty viewer shows. */
export function createWelcome(context: Context): HTMLElement {
  const card = h(
    'div',
    { class: 'card empty' },
    h('h2', {}, 'Drop a CT here'),
    h('p', {}, 'DICOM files, a folder or a zip; NIfTI, NRRD or MetaImage. It stays on this device.'),
    button('Choose files', () => pickFiles(context, 'files'), { class: 'filled' }),
  );
  const cover = h('div', { class: 'cover' }, card);
  context.watch(['request', 'controls', 'isChoosing'], ({ request, controls, isChoosing }) => {
    cover.hidden = !!request || !!isChoosing || !controls.includes('open');
  });
  return cover;
}
