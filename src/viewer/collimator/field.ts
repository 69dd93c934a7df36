// Where the collimator's opening lies in a picture.
import { addScaled, subtract } from '../../core/vec.js';
import { detectorFrame } from '../../geometry/detector.js';
import { projectPoint } from '../../geometry/project-point.js';
import { currentGeometry, currentView } from '../camera/actions.js';
import { isocenterOf } from '../camera/camera.js';
import type { Point } from '../camera/gestures.js';
import type { Frame, State } from '../state.js';
import type { Collimation } from './collimation.js';

/** New blades leave this share of the picture open, so that their edges can be seen and grasped. */
const FIRST_OPENING = 0.88;
const LEAST_OPENING_MM = 10;

/** The isocentre's pixel, and the pixels to a millimetre there, to the right and down. */
export function fieldScale({ geometry, isocenter }: Pick<Frame, 'geometry' | 'isocenter'>): [Point, Point] {
  const { right, down } = detectorFrame(geometry);
  const at = projectPoint(geometry, isocenter);
  const perMm = [right, down].map((axis, k) => projectPoint(geometry, addScaled(isocenter, axis, 1))[k] - at[k]);
  return [at, perMm as Point];
}

/** Blades just inside the picture, which also cover the scan's faded ends, where rays leave through its end faces. */
export function fitCollimation(state: State, isRound: boolean): Collimation {
  const [geometry, view, { bounds }] = [currentGeometry(state)!, currentView(state), state.scan!];
  const isocenter = isocenterOf(view, bounds);
  const [at, perMm] = fieldScale({ geometry, isocenter });
  const [[left, right], [top, bottom]] = [geometry.width, geometry.height].map((side, k) => {
    const margin = (side * (1 - FIRST_OPENING)) / 2;
    return [(at[k] - margin) / perMm[k], (side - margin - at[k]) / perMm[k]];
  });
  const [x, y] = subtract(bounds.max, bounds.min);
  // A body is round, and fills about two thirds of the scan's width.
  const farSide = view.parallel ? 1 : 1 / (1 + Math.max(x, y) / 3 / view.sourceToIsocenter);
  const isUpright = detectorFrame(geometry).down[2] < -0.9;
  const [head, feet] = [bounds.max[2] - isocenter[2], isocenter[2] - bounds.min[2]].map((mm) =>
    isUpright ? mm * farSide : Infinity,
  );
  const ends = { top: Math.min(top, head), bottom: Math.min(bottom, feet) };
  const blades = { left, right, ...(ends.top + ends.bottom > LEAST_OPENING_MM ? ends : { top, bottom }) };
  const diameter = Math.min(left + right, blades.top + blades.bottom);
  const fitted = isRound ? { left, right, top, bottom, diameter } : blades;
  return Object.fromEntries(Object.entries(fitted).map(([key, mm]) => [key, Number(mm.toPrecision(4))])) as Collimation;
}

/** A copy of a frame's picture that is black behind the collimator. */
export function collimate(frame: Frame, { left, right, top, bottom, diameter = Infinity }: Collimation): ImageData {
  const { data, width, height } = frame.picture!;
  const [at, perMm] = fieldScale(frame);
  const copy = new ImageData(data.slice(), width, height);
  for (let row = 0, i = 0; row < height; row++) {
    const y = (row - at[1]) / perMm[1];
    for (let column = 0; column < width; column++, i += 4) {
      const x = (column - at[0]) / perMm[0];
      const isCovered = x < -left || x > right || y < -top || y > bottom || 4 * (x * x + y * y) > diameter ** 2;
      if (isCovered) copy.data[i] = copy.data[i + 1] = copy.data[i + 2] = 0;
    }
  }
  return copy;
}
