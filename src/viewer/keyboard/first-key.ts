// All but the plainest keys are fetched when a key is first pressed in the viewer.
import { linkedTo } from '../../core/abort.js';
import type { Context } from '../state.js';

/** The elements that take a view's gestures. An X-ray lies over its view's surface, and takes them in its place. */
export const PICTURE = '.surface, .xray-layer';
/** Those that start.ts gives a meaning on a picture. */
const LATE_KEYS = /^(Enter|[opwr])$/i;

export function awaitFirstKey(context: Context): void {
  const { host, set, fail, signal } = context;
  const root = host.shadowRoot!;
  const waiting = linkedTo(signal);
  /** Keys that came before their code, and all after them, to be played again in order. */
  const held: [Element, KeyboardEvent][] = [];
  let loading: Promise<unknown> | undefined;

  function onKey(event: Event): void {
    const [{ key, type, ctrlKey, metaKey, altKey }, target] = [event as KeyboardEvent, event.target as Element];
    if (ctrlKey || metaKey || altKey || /^(Shift|Control|Meta|Alt)$/.test(key)) return;
    loading ??= import('./start.js')
      .finally(() => waiting.abort(undefined))
      .then(({ start }) => signal.aborted || start(context, held))
      .catch((error) => held.length && fail(error));
    if (type === 'keydown' && target.matches(PICTURE) && (held.length ? key !== 'Tab' : LATE_KEYS.test(key))) {
      event.preventDefault();
      event.stopPropagation();
      held.push([target, event as KeyboardEvent]);
    }
  }
  // The Tab that leads into the viewer goes down outside it.
  for (const type of ['keydown', 'keyup'])
    root.addEventListener(type, onKey, { capture: true, signal: waiting.signal });

  function onQuestionMark(event: Event): void {
    const target = event.target as Element;
    if ((event as KeyboardEvent).key !== '?' || !root.contains(target) || target.matches('input')) return;
    event.preventDefault();
    set({ isKeyListOpen: true });
  }
  root.addEventListener('keydown', onQuestionMark, { signal });
}
