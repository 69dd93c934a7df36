// A line at the foot of a picture that says what keys do there. It shows only to those who are using keys.
import type { Pane } from '../features/hooks.js';
import { h } from '../ui/dom.js';
import type { Cursor } from './cursor.js';
import { PICTURE } from './first-key.js';

export function addPrompt({ context, surface }: Pane, cursor: Cursor): void {
  const { state, host, watch, signal, t } = context;
  const root = host.shadowRoot!;
  const prompt = surface.appendChild(h('div', { class: 'key-prompt' }));
  let isUsingKeys = true;

  function whatEnterDoes(picture: HTMLElement): string | undefined {
    if (cursor.isMeasuring()) return t('Enter ends the ruler.');
    if (state.tool === 'ruler') return t('Enter starts the ruler.');
    if (picture.dataset.tool === 'points') return t('Enter picks a point.');
    return picture === surface && state.bodies?.length ? t('Enter selects a body.') : undefined;
  }

  function sentencesFor(focused: HTMLElement): (string | undefined)[] {
    if (focused.matches('.handle')) return [focused.getAttribute('aria-label')!];
    if (!focused.matches(PICTURE)) return [];
    if (!cursor.isShown()) return [t('Enter shows a cursor.'), t('Press ? for all keys.')];
    return [t('Arrows move the cursor.'), whatEnterDoes(focused), t('Escape leaves.')];
  }

  function refresh(): void {
    const focused = root.activeElement as HTMLElement | null;
    const isDue = isUsingKeys && state.frame && focused && surface.contains(focused);
    const text = isDue ? sentencesFor(focused).filter(Boolean).join(' ') : '';
    prompt.hidden = !text;
    if (prompt.textContent !== text) prompt.textContent = text;
  }

  function onEvent(event: Event): void {
    if (event.type === 'pointerdown') isUsingKeys = false;
    // These go with a drag too.
    if (event instanceof KeyboardEvent && !/^(Shift|Control|Meta)$/.test(event.key)) isUsingKeys = true;
    setTimeout(refresh);
  }
  for (const type of ['keydown', 'keyup', 'pointerdown', 'focusin', 'focusout'])
    root.addEventListener(type, onEvent, { capture: true, signal });
  watch(['frame'], refresh);
}
