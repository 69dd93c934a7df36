// Changes of the camera, as patches of the state.
import { checkGeometry } from '../../geometry/check-geometry.js';
import type { Geometry } from '../../geometry/geometry.js';
import { SkiagramError } from '../../core/error.js';
import type { State } from '../state.js';
import { geometryOf, viewOf } from './camera.js';
import { changeView, UNPLACED, type View, type ViewInput } from './view.js';

/** The largest canvas that every browser has. */
const [MOST_PIXELS, LONGEST_SIDE] = [4096 ** 2, 16384];

/** The view, or the one that is nearest to a given geometry. */
export const currentView = ({ view, given, scan, size }: State): View =>
  given && scan && size ? viewOf(given, view, scan.subject, size) : view;

export const currentGeometry = ({ view, given, scan, size }: State): Geometry | undefined =>
  given ?? (scan && size && geometryOf(view, scan.subject, size));

const places = (input: ViewInput): boolean =>
  typeof input === 'object' && Object.keys(UNPLACED).some((key) => key in input);

/** The view goes on from a given geometry, which it then replaces. */
export function withView(state: State, input: ViewInput, byHand = true): Partial<State> {
  const view = changeView(currentView(state), input);
  const isPlacedByHand = places(input) || state.given ? byHand : state.isPlacedByHand;
  return { view, given: undefined, isPlacedByHand };
}

export function withGeometry(value: unknown): Partial<State> {
  const given = checkGeometry(value);
  const { width, height } = given;
  if (width * height > MOST_PIXELS || Math.max(width, height) > LONGEST_SIDE) {
    const limit = `${MOST_PIXELS} pixels, and ${LONGEST_SIDE} on a side`;
    throw new SkiagramError(
      'invalid-geometry',
      `width × height is ${width} × ${height}. The viewer shows up to ${limit}.`,
    );
  }
  return { given };
}
