// Chooses how coarse a frame in motion is, from how long the last ones took.
import { clamp } from '../../core/math.js';

/** A frame in motion should take about this long. */
const TARGET_MS = 30;
/** Where even the smallest frame is slow, as when reading back waits for the screen, pixels get this much more. */
const ALLOWANCE_MS = 8;
const FIRST_PIXELS = 160 ** 2;
const FEWEST_PIXELS = 72 ** 2;
/** Sizes lie on a ladder with this many rungs to a doubling of the side, so that they seldom change. */
const RUNGS = 6;

export interface Governor {
  /** By how much each side of a picture of this many pixels should shrink: 1 or more. */
  shrink(fullPixels: number): number;
  /** A frame of this many pixels took this long. */
  record(pixels: number, ms: number): void;
}

export function createGovernor(): Governor {
  let budget = FIRST_PIXELS;
  /** What a frame costs however small it is; 0 until that has mattered. */
  let fixedMs = 0;
  let lastRatio = 1;
  return {
    shrink: (fullPixels) => 2 ** (Math.max(0, Math.round((RUNGS / 2) * Math.log2(fullPixels / budget))) / RUNGS),
    record(pixels, ms) {
      fixedMs = budget === FEWEST_PIXELS ? ms : Math.min(fixedMs, ms);
      const ratio = Math.max(TARGET_MS - fixedMs, ALLOWANCE_MS) / Math.max(ms - fixedMs, 1);
      const fitting = pixels * clamp(ratio, 0.4, 2);
      // One frame alone says little: a shader may have compiled, or the page had other work.
      if (Math.max(ratio, lastRatio) < 0.8) budget = Math.max(FEWEST_PIXELS, Math.min(budget, fitting));
      if (Math.min(ratio, lastRatio) > 1.2) budget = Math.max(budget, fitting);
      lastRatio = ratio;
    },
  };
}
