import { affineOf } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Volume } from '../volume/volume.js';

/** Up to here, a volume takes little memory in any storage, and timing would cost more than it could save. */
export const SMALL_VOXELS = 2 ** 21;

export interface TrialScene {
  volume: Volume;
  geometry: Geometry;
}

/** A block of rough voxels that fills an oblique view. By default it is about two million samples, for timing. */
export function trialScene(pixels = 128, side = 64, depth = 128): TrialScene {
  const data = new Int16Array(side * depth * side);
  for (let i = 0; i < data.length; i++) data[i] = ((Math.imul(Math.imul(i, i), 7919) >>> 1) % 2003) - 1000;
  const [middle, pixel] = [(side - 1) / 2, side / pixels];
  return {
    volume: {
      data,
      dims: [side, depth, side],
      indexToWorld: affineOf([1, 0, 0], [0, 1, 0], [0, 0, 1], [-middle, -depth / 2, -middle]),
      unit: 'hu',
      warnings: [],
    },
    geometry: {
      direction: [0.11, 1, 0.07],
      center: [0, 0, 0],
      u: [pixel, 0, 0],
      v: [0, 0, -pixel],
      width: pixels,
      height: pixels,
    },
  };
}
