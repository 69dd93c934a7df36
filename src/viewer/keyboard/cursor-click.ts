// Enter at the keyboard's cursor, for the features that give a click on the picture a meaning.
import type { Point } from '../camera/gestures.js';

/** It is not composed, so it stays inside the element. */
const TYPE = 'cursor-click';

export const clickAt = (picture: Element, at: Point): unknown =>
  picture.dispatchEvent(new CustomEvent(TYPE, { detail: at }));

export const onCursorClick = (picture: Element, run: (at: Point) => void): void =>
  picture.addEventListener(TYPE, (event) => run((event as CustomEvent<Point>).detail));
