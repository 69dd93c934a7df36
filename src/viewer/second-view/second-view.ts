// A second view beside the first. It has a camera and frames of its own, and shares all the rest.
import { linkedTo } from '../../core/abort.js';
import { currentView } from '../camera/actions.js';
import { changeView } from '../camera/change-view.js';
import { gesturesOf } from '../camera/navigate.js';
import type { View } from '../camera/view.js';
import { keepIfSame } from '../check.js';
import { createContext } from '../context.js';
import { drawFrames } from '../render/frames.js';
import type { Context, State } from '../state.js';
import { createStore, type Store } from '../store.js';
import { LANGUAGE_KEYS } from '../strings/keep-translated.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { createAngleField } from '../ui/angle-field.js';
import { button, h, iconButton } from '../ui/dom.js';
import { createSurface } from '../ui/stage.js';
import css from './second-view.css?inline';

const ANGLES = ['machine', 'primary', 'secondary', 'roll', 'gantry', 'collimator', 'couch', 'mirror'] as const;

/** The fields that each view has for itself. */
const OWN = {
  view: undefined,
  given: undefined,
  collimation: undefined,
  isPlacedByUser: undefined,
  size: undefined,
  screen: undefined,
  frame: undefined,
  reportedFrame: undefined,
  pointer: undefined,
  ruler: undefined,
  info: undefined,
  halvings: undefined,
} satisfies Partial<State>;

/** A quarter turn about the table's long axis, or the gantry's. The beams are then at right angles at any tilt. */
const atRightAngles = (view: View): View =>
  changeView(view, {
    ...(view.machine === 'c-arm'
      ? { primary: view.primary + 90, secondary: 0, roll: 0 }
      : { gantry: view.gantry + 90, collimator: 0 }),
    pan: [0, view.pan[1]],
  });

/** The fields in which `next` differs from `view`. The angles go together. */
function changesOf(view: View, next: View): Partial<View> {
  const changed = (Object.keys(next) as (keyof View)[]).filter((key) => String(next[key]) !== String(view[key]));
  const keys = ANGLES.some((key) => changed.includes(key)) ? [...changed, ...ANGLES] : changed;
  return Object.fromEntries(keys.map((key) => [key, next[key]]));
}

/** The viewer's state as the second view sees it. Its camera is kept in `secondView`, which outlasts the pane. */
function createPaneStore(parent: Context, lifetime: AbortSignal): Store<State> {
  const own = createStore(OWN as unknown as State);
  const state: State = Object.setPrototypeOf(own.state, parent.state);
  const watchParent: Store<State>['watch'] = (keys, react, signal) => parent.watch(keys, react, signal);

  watchParent(
    ['secondView', 'view', 'given', 'size', 'scan', 'collimation'],
    ({ secondView, collimation }) => {
      if (!secondView) return;
      const view = { ...atRightAngles(currentView(parent.state)), ...secondView.view };
      own.set({
        view: keepIfSame(state.view, view),
        given: secondView.given,
        collimation: collimation && (secondView.collimation ?? collimation),
      });
    },
    lifetime,
  );
  watchParent(['frame'], ({ frame }) => frame || own.set({ frame }), lifetime);

  return {
    state,
    set({ view, collimation, ...patch }) {
      const { secondView } = parent.state;
      if (secondView && view) {
        const changes = state.given ? view : changesOf(state.view, view);
        parent.set({ secondView: { ...secondView, given: undefined, view: { ...secondView.view, ...changes } } });
      } else if (secondView && collimation) parent.set({ secondView: { ...secondView, collimation } });
      const fields = Object.entries(patch);
      own.set(Object.fromEntries(fields.filter(([key]) => key in OWN)));
      parent.set(Object.fromEntries(fields.filter(([key]) => !(key in OWN))));
    },
    watch(keys, react, signal) {
      let isWatching = false;
      const shared = keys.filter((key) => !(key in OWN));
      watchParent(shared, () => isWatching && react(state), signal);
      isWatching = true;
      own.watch(keys, react, signal);
    },
  };
}

/** The second view's angles, and the buttons that square it up and close it. */
function createBar(parent: Context, context: Context): HTMLElement {
  const { state, t, watch } = context;
  const input = createAngleField(context, t('Angles of the second view'), (text) => ({
    view: changeView(currentView(state), text),
  }));
  const square = button('90°', () => parent.set({ secondView: {} }), { title: t('At right angles to the first view') });
  const close = iconButton('close', t('Close the second view'), () => parent.set({ secondView: undefined }));
  const bar = h('div', { class: 'pane-bar' }, input, square, close);
  watch(['given', 'secondView', 'controls'], ({ secondView, given, controls }) => {
    square.hidden = !given && !secondView?.view?.machine;
    close.hidden = !controls.includes('add');
    bar.hidden = !controls.includes('angles');
  });
  // The bar lies on the surface, which would take these for gestures.
  for (const type of ['pointerdown', 'touchstart', 'keydown'])
    bar.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  return bar;
}

function openPane(parent: Context, signal: AbortSignal): void {
  const context = createContext(parent.host, createPaneStore(parent, signal), signal);
  const reset = (): void => parent.set({ secondView: {} });
  const surface = createSurface(context, context.t('Second radiograph.'), { ...gesturesOf(context), reset });
  surface.classList.add('second');
  surface.append(createBar(parent, context));
  const [first] = parent.state.panes!;
  first.surface.after(surface);
  drawFrames(context);
  parent.set({ panes: [first, { context, surface }] });
  signal.addEventListener('abort', () => {
    surface.remove();
    parent.set({ panes: parent.state.panes!.slice(0, 1) });
  });
}

export function start(context: Context): void {
  adoptStyles(context.host.shadowRoot!, css);
  let pane: ReturnType<typeof linkedTo> | undefined;
  function close(): void {
    const closed = pane;
    pane = undefined;
    closed?.abort(undefined);
    closed?.unlink();
  }
  context.watch(LANGUAGE_KEYS, close);
  context.watch(['secondView', ...LANGUAGE_KEYS], ({ secondView }) => {
    if (!secondView) close();
    else if (!pane) openPane(context, (pane = linkedTo(context.signal)).signal);
  });
}
