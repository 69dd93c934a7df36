// The part of an X-ray that a view shows, and the rays that go with it.
import { scale } from '../../core/vec.js';
import { detectorFrame, pixelPosition } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import type { Size } from '../camera/camera.js';
import type { Point } from '../camera/gestures.js';

export interface Zoom {
  /** At 1, the whole X-ray fits. */
  factor: number;
  /** From the X-ray's middle to the view's, in its pixels. */
  offset: Point;
}

export interface Viewport {
  size: Size;
  /** The X-ray's pixel in the view's middle. */
  middle: Point;
  /** The X-ray's pixels to a CSS pixel, across and down. */
  step: Point;
}

export const WHOLE: Zoom = { factor: 1, offset: [0, 0] };
const MAX_PIXELS = 2 ** 21;

export function viewportOf(geometry: Geometry, size: Size, { factor, offset }: Zoom): Viewport {
  const { width, height } = geometry;
  const [across, down] = detectorFrame(geometry).pixelSize;
  const mm = Math.max((width * across) / size.width, (height * down) / size.height) / factor;
  return { size, middle: [(width - 1) / 2 + offset[0], (height - 1) / 2 + offset[1]], step: [mm / across, mm / down] };
}

export const toXray = ({ size, middle, step }: Viewport, [x, y]: Point): Point => [
  middle[0] + (x - size.width / 2) * step[0],
  middle[1] + (y - size.height / 2) * step[1],
];

export const fromXray = ({ size, middle, step }: Viewport, [column, row]: Point): Point => [
  size.width / 2 + (column - middle[0]) / step[0],
  size.height / 2 + (row - middle[1]) / step[1],
];

/**
 * The whole of an X-ray that is not too large keeps its own pixels, so that a saved image gives its geometry back. A
 * calibration need not say where the detector stood, so the rays go on past it, as the registration's do.
 */
export function xrayRaysOf(unchanged: Geometry, { size, middle, step }: Viewport, zoom: Zoom): Geometry {
  const geometry = { ...unchanged, ...(unchanged.source && { beyondDetector: true }) };
  const isWhole = zoom.factor === WHOLE.factor && !zoom.offset.some(Boolean);
  if (isWhole && geometry.width * geometry.height <= MAX_PIXELS) return geometry;
  const density = Math.min(size.density, Math.sqrt(MAX_PIXELS / (size.width * size.height)));
  const [width, height] = [size.width, size.height].map((side) => Math.max(1, Math.round(side * density)));
  return {
    ...geometry,
    width,
    height,
    center: pixelPosition(geometry, middle),
    u: scale(geometry.u, (step[0] * size.width) / width),
    v: scale(geometry.v, (step[1] * size.height) / height),
  };
}
