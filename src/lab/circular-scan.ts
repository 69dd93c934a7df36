import type { Geometry } from '../geometry/geometry.js';
import { HALF_WIDTH_MM } from '../phantom/shepp-logan-shapes.js';
import { checkCount } from './check-count.js';

const CONE_DEGREES = 10;
const SOURCE_MM = HALF_WIDTH_MM / Math.tan((CONE_DEGREES * Math.PI) / 360);

/** About the paper's 803 at a size of 512. */
export const defaultViews = (size: number): number => Math.floor((Math.PI * size) / 2);

/**
 * The paper's scan of the phantom: a cone of 10° onto size² pixels that span its cube, in a plane through its centre.
 * The views are evenly spread on a circle about z, and the first has its source on −y. By default there are ⌊π·size/2⌋.
 */
export function circularScan(size: number, views: number = defaultViews(size)): Geometry[] {
  checkCount('size', size, 16384);
  checkCount('views', views, 100_000);
  const pixel = (2 * HALF_WIDTH_MM) / size;
  return Array.from({ length: views }, (_, view) => {
    const angle = (2 * Math.PI * view) / views;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return {
      source: [SOURCE_MM * sin, -SOURCE_MM * cos, 0],
      center: [0, 0, 0],
      u: [pixel * cos, pixel * sin, 0],
      v: [0, 0, -pixel],
      width: size,
      height: size,
      beyondDetector: true,
    };
  });
}
