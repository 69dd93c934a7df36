// Starts the viewer's parts when the element is put on a page. All of them end when `signal` aborts.
import { isBrowserTooOld, OLDEST_BROWSERS } from '../core/browser-support.js';
import { createContext } from './context.js';
import { emitEvents } from './events.js';
import { startFeatures } from './features/features.js';
import { followStructureChoices } from './labels/choose-structures.js';
import { bindLabelRequests } from './labels/label-request.js';
import { followLevels } from './levels/levels.js';
import { drawFrames } from './render/frames.js';
import { buildPyramids } from './render/pyramids.js';
import { fromFragment, restoreView } from './save/saved-view.js';
import { openScans } from './open/open-scan.js';
import { prepareScans } from './scan/prepare.js';
import type { Context, State } from './state.js';
import type { Store } from './store.js';
import { keepTranslated } from './strings/keep-translated.js';
import { h } from './ui/dom.js';
import { createLayout } from './ui/layout.js';
import { adoptStyles } from './ui/adopt-styles.js';
import css from './ui/viewer.css?inline';

function trackVisibility({ host, set, signal }: Context): void {
  let isInView = false;
  const update = (): void => set({ isVisible: isInView && !document.hidden });
  const observer = new IntersectionObserver((entries) => {
    isInView = entries.at(-1)!.isIntersecting;
    update();
  });
  observer.observe(host);
  document.addEventListener('visibilitychange', update, { signal });
  signal.addEventListener('abort', () => observer.disconnect());
}

function followLinks({ host, state, set, fail, signal }: Context): void {
  function read(): void {
    if (location.hash === state.followedLink) return;
    set({ followedLink: location.hash });
    try {
      const saved = fromFragment(location.hash, host.id);
      if (saved) set(restoreView(saved));
    } catch (error) {
      fail(error);
    }
  }
  // After the attributes and properties that the host sets in the same task, so that the link wins.
  queueMicrotask(read);
  addEventListener('hashchange', read, { signal });
}

/** Such a browser may not know the viewer's styles, so this has its own. */
function createRefusal({ t }: Context): HTMLElement {
  const text = t(
    'This browser is too old for Skiagram. It needs Chrome or Edge {chrome}, Firefox {firefox}, Safari {safari}, or a later version.',
    OLDEST_BROWSERS,
  );
  const line = h('p', { role: 'alert' }, text);
  line.style.cssText = 'margin: 0; padding: 1em; background: #0d0f12; color: #d9dde3';
  return line;
}

export function mount(host: HTMLElement, store: Store<State>, signal: AbortSignal): Context {
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const context = createContext(host, store, signal);
  signal.addEventListener('abort', () => (root.textContent = ''));
  if (isBrowserTooOld()) {
    root.append(keepTranslated(context, createRefusal));
    return context;
  }
  adoptStyles(root, css);
  root.append(createLayout(context));
  trackVisibility(context);
  followLinks(context);
  openScans(context);
  followLevels(context);
  bindLabelRequests(context);
  followStructureChoices(context);
  prepareScans(context);
  buildPyramids(context);
  drawFrames(context);
  emitEvents(context);
  startFeatures(context);
  return context;
}
