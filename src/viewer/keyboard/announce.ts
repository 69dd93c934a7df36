// Tells a screen reader what a key did to a picture, a slice or a handle.
import type { Context } from '../state.js';
import { h } from '../ui/dom.js';
import { describeView } from './describe.js';

/** Of the steps of a key that is held, only the last is told. */
export const ANNOUNCEMENT_PAUSE_MS = 300;

export function announceChanges(context: Context): void {
  const { state, host, watch, signal } = context;
  const root = host.shadowRoot!;
  const region = root.querySelector('.viewer')!.appendChild(h('div', { class: 'announcer', role: 'status' }));
  let timer: ReturnType<typeof setTimeout>;
  /** The view that the keys since the last pause went to, as it was before them. */
  let before: { view: Context; sentences: string[] } | undefined;
  let untold = '';

  function tell(): void {
    const changed = before ? describeView(before.view).filter((text, k) => text !== before!.sentences[k]) : [];
    const text = [...changed, untold].join(' ').trim();
    if (text) region.textContent = text;
    [before, untold] = [undefined, ''];
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(tell, ANNOUNCEMENT_PAUSE_MS);
  }

  function onKey(event: Event): void {
    const target = event.target as Element;
    // An X-ray's panel tells the pose, and the view only follows that.
    if (!target.matches('[role=application]:not(.xray-layer)')) return;
    const view = state.panes?.find(({ surface }) => surface.contains(target))?.context ?? context;
    if (before?.view !== view) before = { view, sentences: describeView(view) };
    schedule();
  }
  root.addEventListener('keydown', onKey, { capture: true, signal });
  watch(['announcement'], ({ announcement }) => {
    untold = announcement?.text ?? '';
    schedule();
  });
  signal.addEventListener('abort', () => clearTimeout(timer));
}
