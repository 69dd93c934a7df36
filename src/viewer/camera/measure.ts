// Lengths in the picture. A cone beam magnifies by depth, so they are taken in the plane of the isocentre.
import { addScaled, dot, length, subtract, type Vec3 } from '../../core/vec.js';
import { detectorFrame, resizeDetector } from '../../geometry/detector.js';
import type { Geometry } from '../../geometry/geometry.js';
import { pixelRay } from '../../geometry/project-point.js';

/** Where a pixel's ray meets the plane through the isocentre that faces the beam. */
export function atIsocenterPlane(geometry: Geometry, isocenter: Vec3, pixel: [number, number]): Vec3 {
  const { origin, direction } = pixelRay(geometry, pixel);
  const normal = geometry.source ? detectorFrame(geometry).beam : direction;
  return addScaled(origin, direction, dot(subtract(isocenter, origin), normal) / dot(direction, normal));
}

/** The millimetres at the isocentre that a pixel spans along a row. */
export const pixelWidthAt = (geometry: Geometry, isocenter: Vec3): number =>
  length(subtract(atIsocenterPlane(geometry, isocenter, [1, 0]), atIsocenterPlane(geometry, isocenter, [0, 0])));

/** The longest of 1, 2, 5, 10, 20… that is no more than `limit`. */
export function roundLength(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return ([5, 2].find((step) => step * decade <= limit) ?? 1) * decade;
}

/** With three digits or one decimal, whichever says more. */
export const formatNumber = (value: number): string =>
  Math.abs(value) >= 10 || value === 0 ? value.toFixed(1) : value.toPrecision(3);

/** Never −0. */
export const toTenths = (value: number): number => Math.round(10 * value) / 10 + 0;

/** The same field of view in fewer pixels. */
export function coarsen(geometry: Geometry, shrink: number): Geometry {
  const [width, height] = [geometry.width, geometry.height].map((side) => Math.ceil(side / shrink));
  return width === geometry.width && height === geometry.height
    ? geometry
    : resizeDetector(geometry, { width, height });
}
