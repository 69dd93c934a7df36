// Chooses the size of a frame in motion. A frame takes the device's latency plus its work, and only the work shrinks
// with the frame, so the two are estimated apart.
import { clamp } from '../../core/math.js';

/** The work that a frame may take at the screen's rate. */
const SCREEN_MS = 15;
/** The exact picture is worth this factor on the time. */
const EXACT_BONUS = 1.3;
const FEWEST_PIXELS = 64 ** 2;
/** A frame whose cost is below this share of the fixed cost would only get blurred, and hardly faster. */
const LEAST_SHARE = 0.3;
/**
 * Below `sharpPixels`, sharpness is worth more than the screen's rate, and a frame's work may take `fluidMs`. Sizes lie on
 * a ladder with so many `rungs` to a doubling of the side. One is kept until its work passes the aim by `hysteresis`, or a
 * larger one would fit with that much to spare. `decay` is the share of the earlier measurements that is kept at each new
 * one. The CPU's times are not blurred by a latency, so it can aim closer and learn faster. Its
 * first `coldFrames` run code that is not yet optimised, and are no reason to shrink.
 */
const PACES = {
  gpu: { sharpPixels: 400 ** 2, fluidMs: 25, rungs: 8, hysteresis: 1.12, decay: 0.88, coldFrames: 0 },
  cpu: { sharpPixels: 512 ** 2, fluidMs: 29.5, rungs: 16, hysteresis: 1.05, decay: 0.8, coldFrames: 3 },
};
/** A new size may take this long if all of the last frame's latency turns out to have been work. */
const RISK_MS = 200;
const MAX_LATENCY_MS = 50;
/** A latency may be longer than the least that was seen by this share of it. */
const JITTER = 0.45;
const MAX_IN_FLIGHT = 4;

export interface FrameTiming {
  /** In the units of `costOf`. */
  cost: number;
  /** When the frame was begun, and when the page learned that it was done. */
  startedAt: number;
  endedAt: number;
  /** By the GPU's own clock, where it has one. */
  gpuMs?: number;
  /** How long the page itself was busy with it. A software renderer works in that time. */
  pageMs?: number;
}

export interface Governor {
  /**
   * By how much each side of a picture of this many pixels should shrink: 1 or more. `costOf` is in proportion to the
   * work at each shrink, and about the number of pixels.
   */
  shrink(fullPixels: number, costOf: (shrink: number) => number): number;
  /** In the order in which the frames were begun. */
  record(timing: FrameTiming): void;
  /** The milliseconds of work that this cost will take; 0 while that is unknown. */
  predict(cost: number): number;
  /** Two, so that the device has the next at hand; or more, if they are done but the news of it is late. */
  framesInFlight(refreshMs: number): number;
}

interface GovernorOptions {
  /** False for the CPU, whose workers answer at once. */
  hasLatency: boolean;
  firstPixels: number;
  /** The work of a frame that does not shrink with it, in the units of `costOf`. */
  fixedCost?: number;
}

export function createGovernor({ hasLatency, firstPixels, fixedCost = 0 }: GovernorOptions): Governor {
  const { sharpPixels, fluidMs, rungs, hysteresis, decay, coldFrames } = PACES[hasLatency ? 'gpu' : 'cpu'];
  /** No frame has been quicker than this, so it bounds the latency. */
  let latencyMs = hasLatency ? MAX_LATENCY_MS : 0;
  /** The cost of that frame, if its work is still part of the bound. */
  let hiddenCost = 0;
  let [totalCost, totalMs, lastEnd, lastCost] = [0, 0, 0, 0];
  let provenCost = firstPixels;
  let [rung, frames] = [Infinity, 0];
  const predict = (cost: number): number => (totalCost && ((cost + fixedCost) * totalMs) / totalCost) || 0;

  return {
    predict,
    shrink(fullPixels, costOf) {
      const shrinkAt = (step: number): number => 2 ** (step / rungs);
      function fits(step: number): boolean {
        const [pixels, cost] = [fullPixels / shrinkAt(step) ** 2, costOf(shrinkAt(step))];
        const aim = clamp((fluidMs * sharpPixels) / pixels, SCREEN_MS, fluidMs);
        const slack = (step < rung ? 1 / hysteresis : hysteresis) * (step === 0 ? EXACT_BONUS : 1);
        const isSmallest = pixels <= FEWEST_PIXELS || cost <= LEAST_SHARE * fixedCost;
        return isSmallest || (cost <= provenCost && predict(cost) <= aim * slack);
      }
      let step = 0;
      while (!fits(step)) step++;
      return shrinkAt((rung = step));
    },
    record({ cost, startedAt, endedAt, gpuMs, pageMs = 0 }) {
      const elapsed = endedAt - startedAt;
      const unexplained = elapsed - Math.max(gpuMs ?? 0, pageMs);
      if (unexplained < latencyMs) [latencyMs, hiddenCost] = [unexplained, gpuMs === undefined ? cost : 0];
      // Taking all of the hidden work out would let an error in it feed on itself.
      const begunAt = startedAt + Math.max(latencyMs - predict(hiddenCost) / 2, 0);
      const measured = Math.max(gpuMs ?? endedAt - Math.max(begunAt, lastEnd), pageMs, 0);
      // One frame alone says little: a shader may have compiled, or the page had other work.
      const longest = totalCost ? 2 * Math.max(predict(cost), fluidMs) : Infinity;
      const ms = Math.min(measured, frames++ < coldFrames && measured < RISK_MS ? fluidMs : longest);
      // Until some frame's work stands out from the jitter, all that is known is that larger ones are worth a try.
      const isTelling = totalCost > 0 || gpuMs !== undefined || ms > JITTER * latencyMs;
      if (isTelling) [totalCost, totalMs] = [totalCost * decay + cost + fixedCost, totalMs * decay + ms];
      provenCost = Math.max(provenCost, cost * clamp(RISK_MS / (gpuMs ?? elapsed), 2, 16));
      [lastEnd, lastCost] = [endedAt, cost];
    },
    framesInFlight(refreshMs) {
      const workMs = predict(lastCost);
      const lateMs = Math.max(latencyMs - predict(hiddenCost), 0) * (1 + JITTER);
      return clamp(Math.ceil((lateMs + workMs) / Math.max(refreshMs, workMs)), 2, MAX_IN_FLIGHT);
    },
  };
}
