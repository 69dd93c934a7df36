import type { Vec3 } from '../core/vec.js';

/**
 * One X-ray view, as plain JSON, in DICOM patient space (LPS, millimetres).
 * Pixel (c, r) lies at center + (c − (width − 1) / 2) · u + (r − (height − 1) / 2) · v. Row 0 is the top.
 */
export interface Geometry {
  /** The focal spot of a cone beam. A geometry has this or `direction`. */
  source?: Vec3;
  /** The way that a parallel beam travels. */
  direction?: Vec3;
  /** The middle of the detector. */
  center: Vec3;
  /** One pixel to the right. */
  u: Vec3;
  /** One pixel down. */
  v: Vec3;
  width: number;
  height: number;
  /** Rays go on past the detector: it is a virtual one, such as one in the isocentre plane. */
  beyondDetector?: boolean;
}
