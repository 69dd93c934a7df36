// Changes of the camera, as patches of the state.
import { checkGeometry } from '../../geometry/check-geometry.js';
import type { Geometry } from '../../geometry/geometry.js';
import { SkiagramError } from '../../core/error.js';
import type { State } from '../state.js';
import { geometryOf, nearestView } from './camera.js';
import { changeView } from './change-view.js';
import { UNPLACED, type View, type ViewInput } from './view.js';

/** The largest canvas that every browser has. */
const [MAX_PIXELS, MAX_SIDE] = [4096 ** 2, 16384];

/** The view, or the one that is nearest to a given geometry. */
export const currentView = ({ view, given, scan, size }: State): View =>
  given && scan && size ? nearestView(given, view, scan.bounds, size) : view;

export const currentGeometry = ({ view, given, scan, size }: State): Geometry | undefined =>
  given ?? (scan && size && geometryOf(view, scan.bounds, size));

const places = (input: ViewInput): boolean =>
  typeof input === 'object' && Object.keys(UNPLACED).some((key) => key in input);

/** The view goes on from a given geometry, which it then replaces. */
export function withView(state: State, input: ViewInput, byUser = true): Partial<State> {
  const view = changeView(currentView(state), input);
  const isPlacedByUser = places(input) || state.given ? byUser : state.isPlacedByUser;
  return { view, given: undefined, isPlacedByUser };
}

export function withGeometry(value: unknown): Partial<State> {
  const given = checkGeometry(value);
  const { width, height } = given;
  if (width * height > MAX_PIXELS || Math.max(width, height) > MAX_SIDE) {
    const limit = `${MAX_PIXELS} pixels, and ${MAX_SIDE} on a side`;
    throw new SkiagramError(
      'invalid-geometry',
      `width × height is ${width} × ${height}. The viewer shows up to ${limit}.`,
    );
  }
  return { given };
}
