// What a gesture does to the view. Lengths on screen are CSS pixels.
import { sinCos } from '../../geometry/rotation.js';
import { clamp } from '../../core/math.js';
import type { PlacedView, Size } from './camera.js';
import type { Point } from './gestures.js';
import type { View } from './view.js';

/** Adding tenths leaves a rounding error, which would show in a saved view. */
const tidy = (degrees: number): number => Math.round(degrees * 1e9) / 1e9;

/** Turns the patient by these degrees to the right and down, as if held by the side that faces the screen. */
export function orbit(view: View, [right, down]: Point): Partial<View> {
  const side = view.mirror ? -1 : 1;
  const [sin, cos] = sinCos(view.machine === 'c-arm' ? view.roll : -view.collimator);
  const [x, y] = [side * right * cos - down * sin, side * right * sin + down * cos];
  if (view.machine === 'linac') {
    return { gantry: tidy(view.gantry - side * x), couch: tidy(view.couch + side * (view.gantry > 180 ? y : -y)) };
  }
  return { primary: tidy(view.primary - side * x), secondary: clamp(tidy(view.secondary + side * y), -90, 90) };
}

const millimetresPerPixel = (view: PlacedView, size: Size): number =>
  view.fieldOfView / Math.min(size.width, size.height);

export function pan(view: PlacedView, size: Size, [right, down]: Point): Partial<View> {
  const step = millimetresPerPixel(view, size);
  return { pan: [view.pan[0] - right * step, view.pan[1] - down * step] };
}

/** What is under `at` stays there. */
export function zoom(view: PlacedView, size: Size, factor: number, at: Point): Partial<View> {
  const fieldOfView = view.fieldOfView / factor;
  const shift = millimetresPerPixel(view, size) * (1 - 1 / factor);
  return {
    fieldOfView,
    pan: [view.pan[0] + (at[0] - size.width / 2) * shift, view.pan[1] + (at[1] - size.height / 2) * shift],
  };
}
