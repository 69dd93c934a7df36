// Windows resets a GPU that is busy for two seconds, and a page cannot paint behind a long draw. So work is handed
// over in pieces whose size comes from the measured time of earlier ones.
import type { Device } from './device.js';

/** Half of the 100 ms that a draw should stay under, since the cost of a piece is only an estimate. */
const AIM_MS = 50;
/** The share of the earlier measurements that is kept at each new one. */
const MEMORY = 0.6;

/** Measures one kind of work, in units of cost of the caller's choice. */
export class Speed {
  private cost: number;
  private ms = AIM_MS / 10;

  /** `firstPiece` is a cost that even the slowest device does in good time. */
  constructor(private readonly firstPiece: number) {
    this.cost = firstPiece / 10;
  }

  /** The cost of a piece that takes about the time aimed at. */
  get piece(): number {
    return Math.max((AIM_MS * this.cost) / this.ms, this.firstPiece / 8);
  }

  record(cost: number, ms: number): void {
    this.cost = this.cost * MEMORY + cost;
    this.ms = this.ms * MEMORY + ms;
  }
}

/** Per device: when the last piece was seen to end, and the end of the one before it. */
const pipelines = new WeakMap<Device, { last: Promise<number>; beforeLast: Promise<number> }>();

/**
 * Waits for its turn, then runs `draw`, which returns the cost of what it drew. Two pieces may be under way at once,
 * so that the GPU has the next at hand while the page notices the end of one.
 */
export function submit(device: Device, speed: Speed, draw: () => number): Promise<void> {
  return device.exclusive(async () => {
    const { last, beforeLast } = pipelines.get(device) ?? {};
    await beforeLast;
    const cost = draw();
    const start = performance.now();
    const ended = Promise.all([last ?? 0, device.finish()]).then(
      ([previousEnd]) => {
        const end = performance.now();
        speed.record(cost, end - Math.max(start, previousEnd));
        return end;
      },
      // The next use of the device reports the loss.
      () => 0,
    );
    pipelines.set(device, { last: ended, beforeLast: last ?? Promise.resolve(0) });
  });
}
