// What only those who use keys need: a cursor on each picture, spoken results, and a focus that is never lost.
import { forEachPane } from '../features/hooks.js';
import type { Context } from '../state.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { announceChanges } from './announce.js';
import { addCursor } from './cursor.js';
import { returnFocus } from './return-focus.js';
import css from './keyboard.css?inline';
import { addPrompt } from './prompt.js';

/** `held` are the keys that were pressed while this was fetched, each with its target. */
export function start(context: Context, held: [Element, KeyboardEvent][]): void {
  adoptStyles(context.host.shadowRoot!, css);
  returnFocus(context);
  announceChanges(context);
  forEachPane(context, (pane) => addPrompt(pane, addCursor(pane)));
  for (const [target, event] of held.splice(0)) target.dispatchEvent(new KeyboardEvent('keydown', event));
}
