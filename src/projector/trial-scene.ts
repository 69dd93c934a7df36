import { affineOf } from '../core/vec.js';
import type { Geometry } from '../geometry/geometry.js';
import type { Volume } from '../volume/volume.js';

export interface Scene {
  volume: Volume;
  geometry: Geometry;
}

/** A block of rough voxels that fills an oblique view. By default it is about two million samples, for timing. */
export function trialScene(pixels = 128, side = 64, depth = 128): Scene {
  const data = new Int16Array(side * depth * side).map((_, i) => ((i * i * 7919) % 2003) - 1000);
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

/** The least time of a run, in milliseconds. The first one warms up; more follow until `budgetMs` is spent on them. */
export async function bestTime(budgetMs: number, run: () => Promise<unknown>): Promise<number> {
  await run();
  let [best, spent] = [Infinity, 0];
  while (spent < budgetMs) {
    const start = performance.now();
    await run();
    // A browser may round its clock to a millisecond, or stop it.
    const ms = Math.max(performance.now() - start, 1);
    [best, spent] = [Math.min(best, ms), spent + ms];
  }
  return best;
}
