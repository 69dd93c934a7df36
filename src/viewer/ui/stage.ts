// The area that shows the picture and takes gestures.
import { pictureRect } from '../camera/camera.js';
import { listenForGestures, type Gestures } from '../camera/gestures.js';
import { gesturesOf } from '../camera/navigate.js';
import { createOverlay } from '../overlay/overlay.js';
import type { Context } from '../state.js';
import { h, observeSize } from './dom.js';

/** One view's picture, with its overlay. */
export function createSurface(context: Context, name: string, gestures: Gestures): HTMLElement {
  const { state, set, watch, signal } = context;
  const canvas = h('canvas', { class: 'picture' });
  const label = `${name}. The arrow keys turn it, or with Shift move it. Plus and minus zoom, and 0 resets.`;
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
  let plane = '';
  watch(['frame'], ({ frame }) => {
    const { source, direction } = frame?.geometry ?? {};
    const next = [source, direction, frame?.isocenter]
      .flat()
      .map((x) => x?.toFixed(4))
      .join();
    if (frame && next !== plane) set({ ruler: undefined });
    if (frame) plane = next;
  });

  canvas.addEventListener('contextlost', () => set({ screen: undefined }));
  canvas.addEventListener('contextrestored', () => set({ screen }));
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
  const surface = createSurface(context, 'Radiograph', gesturesOf(context));
  context.set({ panes: [{ context, surface }] });
  return h('div', { class: 'stage' }, surface);
}
