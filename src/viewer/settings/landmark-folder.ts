import type { GUI } from 'lil-gui';
import { withView } from '../camera/actions.js';
import type { Context } from '../state.js';
import { button, h, iconButton } from '../ui/dom.js';

const MAX_ROWS = 300;

export function addLandmarkFolder(context: Context, parent: GUI): GUI {
  const { state, set, t } = context;
  const gui = parent.addFolder(t('Landmarks'));
  context.watch(['landmarks'], ({ landmarks }) => {
    const rows = landmarks.slice(0, MAX_ROWS).map((landmark, index) => {
      const name = landmark.label ?? t('Landmark {number}', { number: index + 1 });
      const position = landmark.position.map((mm) => mm.toFixed(1)).join(', ');
      return h(
        'div',
        { class: 'row' },
        h('span', {}, name, ' ', h('small', { dir: 'ltr' }, `(${position})`)),
        button(t('Centre'), () => set(withView(state, { isocenter: landmark.position, pan: [0, 0] })), {
          'aria-label': t('Centre on {name}', { name }),
        }),
        iconButton('close', t('Remove {name}', { name }), () =>
          set({ landmarks: landmarks.filter((other) => other !== landmark) }),
        ),
      );
    });
    const help = h(
      'p',
      { class: 'report' },
      t('Shift-click a slice to set one, or press the pin to mark the isocentre.'),
    );
    gui.$children.replaceChildren(...(rows.length ? rows : [help]));
  });
  return gui;
}
