// The column beside the picture, or on a tall screen under it, that the panels of bodies, X-rays and plans share.
import type { Context, State } from '../state.js';
import { keepTranslated } from '../strings/keep-translated.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { h } from '../ui/dom.js';
import css from './side-panel.css?inline';

/**
 * It goes on top, where the user sees what has just opened. Where there is no room for both, it takes the place of the
 * settings whenever `subject` gets a new value.
 */
export function addSidePanel(context: Context, create: (context: Context) => HTMLElement, subject?: keyof State): void {
  const root = context.host.shadowRoot!;
  adoptStyles(root, css);
  const column = root.querySelector('.side-panels') ?? h('div', { class: 'side-panels' });
  if (!column.isConnected) root.querySelector('.stage')!.after(column);
  column.prepend(keepTranslated(context, create));
  if (!subject) return;
  context.watch([subject], (state) => {
    const isCrowdedOut = state.isSettingsOpen && getComputedStyle(column).display === 'none';
    if (isCrowdedOut && state[subject] !== undefined) context.set({ isSettingsOpen: false });
  });
}
