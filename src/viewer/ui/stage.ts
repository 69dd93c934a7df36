// The picture, and what gestures on it do.
import { clamp } from '../../core/math.js';
import { currentView, withView } from '../camera/actions.js';
import { pictureRect, place, type PlacedView } from '../camera/camera.js';
import { listenForGestures, type Gestures, type Point, type Tool } from '../camera/gestures.js';
import { atIsocenterPlane } from '../camera/measure.js';
import { orbit, pan, zoom } from '../camera/moves.js';
import { DEFAULT_VIEW, UNPLACED, type View } from '../camera/view.js';
import { dragWindow } from '../look.js';
import type { Context, State } from '../state.js';
import { h, observeSize } from './dom.js';
import { createOverlay, toPixel } from '../overlay/overlay.js';

/** A drag across the picture's shorter side turns the patient this far. */
const DEGREES_ACROSS = 180;
const [KEY_DEGREES, KEY_PIXELS] = [5, 20];
/** The field of view, as multiples of the one that fits the scan. */
const [CLOSEST, FARTHEST] = [1 / 200, 8];

/** Back to what the host or a link asked for, unless that misses the scan, and to the automatic window. */
export const reset = ({ home, look, frame }: State): Partial<State> => ({
  view: { ...(home?.view ?? DEFAULT_VIEW), ...(frame?.isEmpty && UNPLACED) },
  given: frame?.isEmpty ? undefined : home?.given,
  isPlacedByHand: false,
  look: { ...look, windowScale: 1, windowShift: 0 },
  ruler: undefined,
});

function gesturesOf({ state, set }: Context): Gestures {
  const move = (change: (view: PlacedView) => Partial<View>): void => {
    if (state.scan && state.size)
      set(withView(state, change(place(currentView(state), state.scan.subject, state.size))));
  };
  const shorterSide = (): number => Math.min(state.size?.width ?? 1, state.size?.height ?? 1);
  const pointAt = (at: Point): ReturnType<typeof atIsocenterPlane> =>
    atIsocenterPlane(state.frame!.geometry, state.frame!.isocenter, toPixel(state.frame!, state.size!, at));
  let pressedAt: Point = [0, 0];
  /** What a drag has turned beyond whole degrees. */
  let spare: Point = [0, 0];

  function drag(tool: Tool, [right, down]: Point, at?: Point): void {
    if (tool === 'pan') move((view) => pan(view, state.size!, [right, down]));
    if (tool === 'window') set({ look: dragWindow(state.look, [right / shorterSide(), down / shorterSide()]) });
    if (tool === 'ruler' && state.frame && at) set({ ruler: [pointAt(pressedAt), pointAt(at)] });
    if (tool !== 'orbit') return;
    // Angles move in half degrees, which a machine can be set to and the text shows in full.
    const degrees = [right, down].map((by, axis) => spare[axis] + (by * DEGREES_ACROSS) / shorterSide());
    const steps = degrees.map((angle) => Math.round(2 * angle) / 2) as Point;
    spare = [degrees[0] - steps[0], degrees[1] - steps[1]];
    if (steps[0] || steps[1]) move((view) => orbit(view, steps));
  }

  return {
    tool: () => state.tool,
    start(_, at) {
      [pressedAt, spare] = [at, [0, 0]];
    },
    drag,
    zoom: (factor, at) =>
      move((view) => {
        const size = state.size!;
        const fitted = place({ ...view, fieldOfView: null }, state.scan!.subject, size).fieldOfView;
        const limits = [
          Math.min(view.fieldOfView, fitted * CLOSEST),
          Math.max(view.fieldOfView, fitted * FARTHEST),
        ] as const;
        const allowed = view.fieldOfView / clamp(view.fieldOfView / factor, ...limits);
        return zoom(view, size, allowed, at ?? [size.width / 2, size.height / 2]);
      }),
    step(tool, [right, down]) {
      if (tool === 'pan' || tool === 'window') drag(tool, [right * KEY_PIXELS, down * KEY_PIXELS]);
      else move((view) => orbit(view, [right * KEY_DEGREES, down * KEY_DEGREES]));
    },
    reset: () => set(reset(state)),
    escape: () => set({ ruler: undefined }),
    hover: (pointer) => set({ pointer }),
    scrolled: () => state.frame && !state.hint && set({ hint: { text: 'Hold Ctrl or ⌘ to zoom with the wheel' } }),
  };
}

export function createStage(context: Context): HTMLElement {
  const { state, set, watch, signal } = context;
  const canvas = h('canvas', { class: 'picture' });
  const label = 'Radiograph. The arrow keys turn it, or with Shift move it. Plus and minus zoom, and 0 resets.';
  const surface = h(
    'div',
    { class: 'surface', tabindex: 0, role: 'application', 'aria-label': label },
    canvas,
    createOverlay(context),
  );
  const stage = h('div', { class: 'stage' }, surface);

  function paint(): void {
    const { width, height } = state.frame?.picture ?? { width: 0, height: 0 };
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    // Chrome gives a canvas a layer of its own, which needs no repainting of the page, only while it is on the GPU.
    const pen = canvas.getContext('2d', { alpha: false, willReadFrequently: false })!;
    if (state.frame) pen.putImageData(state.frame.picture, 0, 0);
  }

  watch(['frame'], paint);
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

  canvas.addEventListener('contextrestored', paint);
  listenForGestures(surface, gesturesOf(context), signal);
  observeSize(
    stage,
    (exactWidth, exactHeight, density) => {
      // Whole pixels of the screen, so that the browser need not resample the picture.
      const [width, height] = [exactWidth, exactHeight].map((side) => Math.round(side * density) / density);
      const { size } = state;
      const isSame = size?.width === width && size.height === height && size.density === density;
      if (width >= 1 && height >= 1 && !isSame) set({ size: { width, height, density } });
    },
    signal,
  );
  return stage;
}
