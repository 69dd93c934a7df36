import type { Geometry } from '../../src/geometry/geometry.js';

const detector = { u: [13, 2, -1], v: [1, -3, -15], width: 19, height: 14 };

/** Skewed, off-centre views of the phantom's cube, one of each kind. */
export const VIEWS = {
  cone: { ...detector, source: [150, -700, 90], center: [-50, 260, -20] },
  parallel: { ...detector, direction: [0.6, -2, 0.9], center: [10, 30, -5] },
  'detector inside': { ...detector, source: [-200, -400, 30], center: [4, 25, 10] },
  'source inside': { ...detector, source: [5, -40, 10], center: [0, 30, 0], beyondDetector: true },
  'along z': { direction: [0, 0, 1], center: [0, 0, 0], u: [15, 0, 0], v: [0, 15, 0], width: 17, height: 17 },
} as Record<string, Geometry>;
