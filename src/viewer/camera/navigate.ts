// What each gesture on the picture does to the state.
import { clamp } from '../../core/math.js';
import type { Vec3 } from '../../core/vec.js';
import { dragWindow } from '../look.js';
import { toPixel } from '../overlay/overlay.js';
import type { Context, State } from '../state.js';
import { currentView, withView } from './actions.js';
import { place, type PlacedView } from './camera.js';
import type { Gestures, Point, Tool } from './gestures.js';
import { atIsocenterPlane } from './measure.js';
import { orbit, pan, zoom } from './moves.js';
import { DEFAULT_VIEW, UNPLACED, type View } from './view.js';

/** A drag across the picture's shorter side turns the patient this far. */
const DEGREES_ACROSS = 180;
const [KEY_DEGREES, KEY_PIXELS] = [5, 20];
/** The field of view, as multiples of the one that fits the scan. */
const [CLOSEST, FARTHEST] = [1 / 200, 8];

/** Back to what the host or a link asked for, unless that misses the scan, and to the automatic window. */
export const reset = ({ home, look, frame }: State): Partial<State> => ({
  view: { ...(home?.view ?? DEFAULT_VIEW), ...(frame?.isEmpty && UNPLACED) },
  given: frame?.isEmpty ? undefined : home?.given,
  isPlacedByUser: false,
  look: { ...look, windowScale: 1, windowShift: 0 },
  ruler: undefined,
});

/** In the plane of the isocentre. */
export const pointUnder = ({ frame, size }: State, at: Point): Vec3 =>
  atIsocenterPlane(frame!.geometry, frame!.isocenter, toPixel(frame!, size!, at));

export function gesturesOf({ state, set, t }: Context): Gestures {
  const move = (change: (view: PlacedView) => Partial<View>): void => {
    if (state.scan && state.size)
      set(withView(state, change(place(currentView(state), state.scan.bounds, state.size))));
  };
  const shorterSide = (): number => Math.min(state.size?.width ?? 1, state.size?.height ?? 1);
  let pressedAt: Point = [0, 0];
  /** What a drag has turned beyond the last half degree. */
  let remainder: Point = [0, 0];

  function drag(tool: Tool, [right, down]: Point, at?: Point): void {
    if (tool === 'pan') move((view) => pan(view, state.size!, [right, down]));
    if (tool === 'window') set({ look: dragWindow(state.look, [right / shorterSide(), down / shorterSide()]) });
    if (tool === 'ruler' && state.frame && at) set({ ruler: [pointUnder(state, pressedAt), pointUnder(state, at)] });
    if (tool !== 'orbit') return;
    // Angles move in tenths of a degree, which a machine can be set to and the text shows in full.
    const degrees = [right, down].map((by, axis) => remainder[axis] + (by * DEGREES_ACROSS) / shorterSide());
    const steps = degrees.map((angle) => Math.round(10 * angle) / 10) as Point;
    remainder = [degrees[0] - steps[0], degrees[1] - steps[1]];
    if (steps[0] || steps[1]) move((view) => orbit(view, steps));
  }

  return {
    tool: () => state.tool,
    start(_, at) {
      [pressedAt, remainder] = [at, [0, 0]];
    },
    drag,
    zoom: (factor, at) =>
      move((view) => {
        const size = state.size!;
        const fitted = place({ ...view, fieldOfView: null }, state.scan!.bounds, size).fieldOfView;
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
    scrolled: () => state.frame && !state.hint && set({ hint: { text: t('Hold Ctrl or ⌘ to zoom with the wheel') } }),
  };
}
