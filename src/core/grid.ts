import type { Vec3 } from './vec.js';

/** Where a volume is. */
export interface Grid {
  dims: Vec3;
  indexToWorld: number[];
}
