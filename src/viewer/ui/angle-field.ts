import { currentView } from '../camera/actions.js';
import type { Context, State } from '../state.js';
import { inEnglish, shownAngles } from '../strings/angle-words.js';
import { h } from './dom.js';

/** Shows a view's angles, and takes typed ones. `turn` gives the change for a text, or throws. */
export function createAngleField(
  { host, state, set, t, watch }: Context,
  label: string,
  turn: (text: string) => Partial<State>,
): HTMLElement {
  const input = h('input', {
    'aria-label': label,
    title: t('Type angles, such as LAO 30 CRA 20, or gantry 90 couch 10'),
    spellcheck: 'false',
    autocomplete: 'off',
    enterkeyhint: 'done',
  });
  function refresh(text = shownAngles(currentView(state), t)): void {
    input.value = text;
    input.removeAttribute('aria-invalid');
  }
  // In motion the text keeps step with the picture, so that the page is painted once a frame. With the focus it
  // follows the view instead, or a picture that comes late would wipe what is being typed.
  let shown = '';
  function follow(): void {
    const { reportedFrame: frame, isVisible } = state;
    const text = shownAngles(frame && isVisible && !input.matches(':focus') ? frame.view : currentView(state), t);
    if (text !== shown) refresh((shown = text));
  }
  input.addEventListener('focus', () => {
    follow();
    input.select();
  });
  // WebKit would place the caret after the focus event, which undoes that selection.
  input.addEventListener('mousedown', (event) => {
    if (host.shadowRoot!.activeElement === input) return;
    event.preventDefault();
    input.focus();
  });
  input.addEventListener('keydown', ({ key }) => key === 'Escape' && refresh());
  input.addEventListener('change', () => {
    try {
      set(turn(inEnglish(input.value, t)));
      refresh();
    } catch (error) {
      input.setAttribute('aria-invalid', 'true');
      set({ hint: { text: (error as Error).message } });
    }
  });
  watch(['view', 'given', 'reportedFrame'], follow);
  return input;
}
