import type { ImageSize, Region } from '../core/image.js';
import { addScaled, cross, dot, length, normalize, scale, subtract, type Vec3 } from '../core/vec.js';
import { pair, pixelSides, type Vec2 } from './fields.js';
import type { Geometry } from './geometry.js';

/** A source's distance, where a convention needs one and the geometry has none. */
export const NOMINAL_MM = 1000;

export interface DetectorOptions {
  width: number;
  height: number;
  /** Millimetres: one number, or horizontal then vertical. */
  pixelSize: number | Vec2;
  /** Millimetres from the central ray to the image's middle, to the image's right and down. By default (0, 0). */
  offset?: Vec2;
}

type Detector = Pick<Geometry, 'center' | 'u' | 'v' | 'width' | 'height'>;

/** A detector that the central ray meets at `hit`. `right` and `down` are unit vectors. */
export function placeDetector(hit: Vec3, right: Vec3, down: Vec3, options: DetectorOptions): Detector {
  const [across, along] = pixelSides(options.pixelSize);
  const [x, y] = pair('offset', options.offset ?? [0, 0]);
  return {
    center: addScaled(addScaled(hit, right, x), down, y),
    u: scale(right, across),
    v: scale(down, along),
    width: options.width,
    height: options.height,
  };
}

/** Where a pixel's centre is in the world. */
export const pixelPosition = ({ center, u, v, width, height }: Geometry, [column, row]: Vec2): Vec3 =>
  addScaled(addScaled(center, u, column - (width - 1) / 2), v, row - (height - 1) / 2);

/** The same detector, divided into other pixels. */
export const resizeDetector = (geometry: Geometry, { width, height }: ImageSize): Geometry => ({
  ...geometry,
  width,
  height,
  u: scale(geometry.u, geometry.width / width),
  v: scale(geometry.v, geometry.height / height),
});

/** A rectangle of the detector's pixels, which may reach past its edges. */
export const cropDetector = (geometry: Geometry, { x, y, width, height }: Region): Geometry => ({
  ...geometry,
  center: pixelPosition(geometry, [x + (width - 1) / 2, y + (height - 1) / 2]),
  width,
  height,
});

/** A geometry's detector, as unit vectors at right angles. */
export interface DetectorFrame {
  right: Vec3;
  down: Vec3;
  /** The detector's normal, pointing the way that the rays go. */
  beam: Vec3;
  pixelSize: Vec2;
  /** From the source to the detector's plane; 0 for a parallel beam. */
  distance: number;
  /** Whether the image is as the source sees it, rather than as it is seen from behind the detector. */
  fromSource: boolean;
  /** Whether the pixels are not rectangles, so that `down` is only near `v`. */
  skewed: boolean;
}

export function detectorFrame({ source, direction, center, u, v }: Geometry): DetectorFrame {
  const right = normalize(u);
  const normal = normalize(cross(u, v));
  const depth = dot(normal, source ? subtract(center, source) : direction!);
  return {
    right,
    down: cross(normal, right),
    beam: scale(normal, Math.sign(depth)),
    pixelSize: [length(u), length(v)],
    distance: source ? Math.abs(depth) : 0,
    fromSource: depth > 0,
    skewed: Math.abs(dot(right, normalize(v))) > 1e-6,
  };
}

/** The detector's `offset` from a central ray through `point`. */
export function offsetFrom(point: Vec3, center: Vec3, { right, down }: Pick<DetectorFrame, 'right' | 'down'>): Vec2 {
  const shift = subtract(center, point);
  return [dot(shift, right), dot(shift, down)];
}
