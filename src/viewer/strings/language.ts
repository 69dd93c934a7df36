// The element's language and direction are the page's only once it has the host's strings. Without them it is English.
import type { Context } from '../state.js';

function languageOf(element: Element): string | undefined {
  const { host } = element.getRootNode() as Partial<ShadowRoot>;
  const tag = element.closest('[lang]')?.getAttribute('lang');
  try {
    return tag ? Intl.getCanonicalLocales(tag.replace(/_/g, '-'))[0] : host && languageOf(host);
  } catch {
    // No valid tag, on which Intl.PluralRules would throw too.
    return undefined;
  }
}

/** `viewer` is the element that holds all the parts. */
export function followLanguage({ host, state, set, watch, signal }: Context, viewer: HTMLElement): void {
  function update(): void {
    set({ language: languageOf(host) });
    if (state.strings) viewer.removeAttribute('lang');
    else viewer.lang = 'en';
    viewer.classList.toggle('rtl', !!state.strings && getComputedStyle(host).direction === 'rtl');
  }
  const observer = new MutationObserver(update);
  for (const node of [host, host.getRootNode(), document])
    observer.observe(node, { subtree: true, attributeFilter: ['lang', 'dir'] });
  signal.addEventListener('abort', () => observer.disconnect());
  watch(['strings'], update);
}
