// Starts the viewer's parts when the element is put on a page. All of them end when `signal` aborts.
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

export function mount(host: HTMLElement, store: Store<State>, signal: AbortSignal): Context {
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const context = createContext(host, store, signal);
  adoptStyles(root, css);
  root.append(createLayout(context));
  signal.addEventListener('abort', () => root.replaceChildren());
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
