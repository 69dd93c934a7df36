import { normalize, scale, type Vec3 } from '../core/vec.js';
import { checkGeometry } from './check-geometry.js';
import type { Geometry } from './geometry.js';

export interface EdgeLetters {
  left: string;
  right: string;
  top: string;
  bottom: string;
}

/** The letters of −x and +x, −y and +y, −z and +z. */
export const AXIS_LETTERS = ['RL', 'AP', 'FH'];

/** An axis earns its letter when the direction leans toward it by about 15° or more. */
const MIN_COMPONENT = 0.25;

export function lettersOf(direction: Vec3): string {
  const unit = normalize(direction);
  return [0, 1, 2]
    .filter((axis) => Math.abs(unit[axis]) > MIN_COMPONENT)
    .sort((a, b) => Math.abs(unit[b]) - Math.abs(unit[a]))
    .map((axis) => AXIS_LETTERS[axis][unit[axis] > 0 ? 1 : 0])
    .join('');
}

/**
 * The side of the patient at each edge of the image: L, R, A, P, H or F.
 * An oblique edge has up to three letters, the strongest first, as in DICOM's Patient Orientation.
 */
export function edgeLetters(geometry: Geometry): EdgeLetters {
  const { u, v } = checkGeometry(geometry);
  return { left: lettersOf(scale(u, -1)), right: lettersOf(u), top: lettersOf(scale(v, -1)), bottom: lettersOf(v) };
}
