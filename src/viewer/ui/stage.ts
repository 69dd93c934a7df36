// The area that shows the picture and takes gestures.
import { pictureRect } from '../camera/camera.js';
import { listenForGestures, type Gestures } from '../camera/gestures.js';
import { gesturesOf } from '../camera/navigate.js';
import type { Pane } from '../features/hooks.js';
import { createOverlay } from '../overlay/overlay.js';
import type { Context, Frame } from '../state.js';
import { keepTranslated, LANGUAGE_KEYS } from '../strings/keep-translated.js';
import { h, observeSize } from './dom.js';

const planeOf = ({ geometry, isocenter }: Frame): string =>
  [geometry.source, geometry.direction, isocenter]
    .flat()
    .map((x) => x?.toFixed(4))
    .join();

/** One view's picture, with its overlay. */
export function createSurface(context: Context, name: string, gestures: Gestures): HTMLElement {
  const { state, set, t, watch, signal } = context;
  // A surface that is made again in another language keeps its picture.
  const canvas = state.screen?.canvas ?? h('canvas', { class: 'picture' });
  const label = [
    name,
    t('The arrow keys turn it, or with Shift move it. Plus and minus zoom, and 0 resets.'),
    t('The question mark lists all keys.'),
  ].join(' ');
  const surface = h(
    'div',
    { class: 'surface', tabindex: 0, role: 'application', 'aria-label': label },
    canvas,
    createOverlay(context),
  );

  // Chrome gives a canvas a layer of its own, which needs no repainting of the page, only while it is on the GPU.
  const screen = canvas.getContext('2d', { alpha: false, willReadFrequently: false })!;
  set({ screen });
  // Its memory goes with the scan.
  watch(['frame'], ({ frame }) => frame || Object.assign(canvas, { width: 0, height: 0 }));
  watch(['frame', 'size'], ({ frame, size }) => {
    canvas.toggleAttribute('hidden', !frame);
    if (!frame || !size) return;
    for (const [side, pixels] of Object.entries(pictureRect(frame.geometry, size)))
      canvas.style.setProperty(side, `${pixels}px`);
  });
  watch(['tool'], ({ tool }) => (surface.dataset.tool = tool));
  // A ruler lies in one plane. Seen from another side, it would no longer join what it was drawn between.
  let plane = state.frame && planeOf(state.frame);
  watch(['frame'], ({ frame }) => {
    if (!frame || planeOf(frame) === plane) return;
    plane = planeOf(frame);
    set({ ruler: undefined });
  });

  canvas.addEventListener('contextlost', () => set({ screen: undefined }), { signal });
  canvas.addEventListener('contextrestored', () => set({ screen }), { signal });
  listenForGestures(surface, gestures, signal);
  observeSize(
    surface,
    (exactWidth, exactHeight, density) => {
      // Whole pixels of the screen, so that the browser need not resample the picture.
      const [width, height] = [exactWidth, exactHeight].map((side) => Math.round(side * density) / density);
      const { size } = state;
      const isSame = size?.width === width && size.height === height && size.density === density;
      if (width >= 1 && height >= 1 && !isSame) set({ size: { width, height, density } });
    },
    signal,
  );
  return surface;
}

export function createStage(context: Context): HTMLElement {
  let pane: Pane;
  const stage = h(
    'div',
    { class: 'stage' },
    keepTranslated(context, (part) => {
      pane = { context: part, surface: createSurface(part, part.t('Radiograph.'), gesturesOf(part)) };
      return pane.surface;
    }),
  );
  // Features add their layers once the surface is in its place.
  context.watch(LANGUAGE_KEYS, ({ panes = [] }) => context.set({ panes: [pane, ...panes.slice(1)] }));
  return stage;
}
