import type { Geometry } from '../../../src/index.js';

/** Something to time. `run` resolves when its image is back in the page's memory. */
export interface Contender {
  run(geometry: Geometry): Promise<ArrayLike<number>>;
  dispose(): void;
}
