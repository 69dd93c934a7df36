import type { Device } from '../../gl/device.js';
import { Speed, submit } from '../../gl/pacing.js';
import type { Target } from '../../gl/target.js';
import { Ray } from '../ray.js';
import type { Method } from '../types.js';
import { drawRays, type Pass } from './cast.js';

/** In samples: tens of milliseconds for a software renderer. */
export const FIRST_PIECE = 1e6;
/** What setting up a ray costs, in samples, when it misses the brick and when it does not. */
const MISS_COST = 3;
const HIT_COST = 12;
/** The cost of a pass is estimated from so many rays in each band of so many rows. */
const PROBES = 12;
const BAND = 16;
const GOLDEN = 0.618;

const ray = /* @__PURE__ */ new Ray();
const speeds = new WeakMap<Device, Map<Method, Speed>>();

function speedOf(device: Device, method: Method): Speed {
  const known = speeds.get(device) ?? new Map<Method, Speed>();
  if (!known.has(method)) speeds.set(device, known.set(method, new Speed(FIRST_PIECE)));
  return known.get(method)!;
}

/** The samples in a row of pixels, for each band. Rows beside the patient cost next to nothing. */
function rowCosts({ rays, brick }: Pass, width: number, height: number): number[] {
  ray.among(rays);
  const lines = Array.from({ length: Math.ceil(height / BAND) + 1 }, (_, line) => {
    let samples = 0;
    // Staggered, or a thin brick could lie between the probes of every line.
    for (let k = (line * GOLDEN) % 1; k < PROBES; k++) {
      ray.aim((k * width) / PROBES, line * BAND);
      const inside = ray.clip(brick) ? Math.min(ray.leave, ray.to) - Math.max(ray.enter, ray.from) : 0;
      samples += inside > 0 ? inside + HIT_COST : MISS_COST;
    }
    return (samples * width) / PROBES;
  });
  return lines.slice(1).map((below, band) => Math.max(lines[band], below));
}

/** The sum of some passes so far is in the first target; the second is for the next pass to draw into. */
export interface Canvas {
  targets: [Target, Target];
  width: number;
  height: number;
}

/** Adds passes of one method to the canvas, in pieces of a few rows or of several passes, as their time allows. */
export async function drawPasses(device: Device, passes: Pass[], canvas: Canvas, signal: AbortSignal): Promise<void> {
  const { targets, width, height } = canvas;
  const speed = speedOf(device, passes[0].method);
  let [next, y] = [0, 0];
  let costs: number[] = [];

  function drawPiece(): number {
    signal.throwIfAborted();
    const budget = speed.piece;
    let cost = 0;
    while (next < passes.length && cost < budget) {
      if (y === 0) costs = rowCosts(passes[next], width, height);
      const top = y;
      // Pixels are shaded in blocks, so an odd row would be paid for twice.
      while (y < height && (cost < budget || y % 4 > 0)) cost += costs[Math.floor(y++ / BAND)];
      // The first pass adds to zeros too: another program might round differently, and so misplace a seam.
      const pass = { ...passes[next], earlier: targets[0] };
      drawRays(device, pass, targets[1], { x: 0, y: top, width, height: y - top });
      if (y < height) break;
      targets.reverse();
      [next, y] = [next + 1, 0];
    }
    return cost;
  }

  while (next < passes.length) await submit(device, speed, drawPiece);
}
