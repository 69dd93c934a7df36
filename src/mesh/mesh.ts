import type { Warning } from '../volume/volume.js';

/**
 * The surface of a solid. It is closed (every directed edge has its opposite), and oriented so that its winding number
 * is 1 in the material and 0 elsewhere: the projector sums signed distances to the triangles that a ray crosses.
 */
export interface Mesh {
  /** x, y and z of each vertex, in LPS millimetres in the body's frame. */
  positions: Float32Array;
  /** Three vertex indices each, counter-clockwise seen from outside the material. */
  triangles: Uint32Array;
  warnings: Warning[];
}
