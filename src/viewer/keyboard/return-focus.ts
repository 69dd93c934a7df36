// When a dialog closes or a button removes itself, a browser drops the focus, and Tab starts again from the page's top.
// Here it goes back to the last element that had it and can still take it.
import type { Context } from '../state.js';
import { PICTURE } from './first-key.js';

/** It asks for no layout, since it runs with each frame. */
const isGone = (element: Element): boolean => !element.isConnected || !!element.closest('[hidden], :disabled');

export function returnFocus({ host, signal }: Context): void {
  const root = host.shadowRoot!;
  /** The latest is first. Empty while the focus is elsewhere on the page, or was set by a pointer. */
  let trail: Element[] = root.activeElement ? [root.activeElement] : [];

  function restore(): void {
    if (!trail.length || !isGone(trail[0])) return;
    const candidates = [...trail, ...root.querySelectorAll(`:is(${PICTURE}):not([tabindex='-1'])`)];
    const isDropped = root.activeElement ? isGone(root.activeElement) : document.activeElement === document.body;
    trail = trail.filter((element) => !isGone(element));
    if (!isDropped) return;
    for (const element of candidates.filter((each) => !isGone(each))) {
      (element as HTMLElement).focus({ preventScroll: true });
      if (root.activeElement === element) return;
    }
  }

  function remember(): void {
    const focused = root.activeElement;
    if (focused) trail = [focused, ...trail.filter((element) => element !== focused && element.isConnected)];
  }

  const on = (type: string, run: () => unknown): void => root.addEventListener(type, run, { capture: true, signal });
  on('keydown', remember);
  on('focusin', () => trail.length && remember());
  on('pointerdown', () => (trail = []));
  on('focusout', () => setTimeout(() => root.activeElement || (trail = [])));
  const observer = new MutationObserver(restore);
  observer.observe(root, { subtree: true, childList: true, attributeFilter: ['hidden', 'disabled'] });
  signal.addEventListener('abort', () => observer.disconnect());
}
