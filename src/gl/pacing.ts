// Windows resets a GPU that is busy for two seconds, and a page cannot paint behind a long draw. So work is handed
// over in batches whose size comes from the measured time of earlier ones.
import type { Device } from './device.js';
import { fence } from './fence.js';

/** Half of the 100 ms that a batch should stay under, since its cost is only an estimate. */
const AIM_MS = 50;
/** The share of the earlier measurements that is kept at each new one. */
const DECAY = 0.6;
/** In texture fetches: tens of milliseconds for a software renderer. */
const FIRST_BATCH = 1e6;

/** The measured speed of one kind of work, in texture fetches. */
export class Throughput {
  private cost = FIRST_BATCH / 10;
  private ms = AIM_MS / 10;

  /** The cost of a batch that takes about the time aimed at. */
  get batch(): number {
    return Math.max((AIM_MS * this.cost) / this.ms, FIRST_BATCH / 8);
  }

  record(cost: number, ms: number): void {
    this.cost = this.cost * DECAY + cost;
    this.ms = this.ms * DECAY + ms;
  }
}

interface Queue {
  /** When the last batch was seen to end, and the one before it. */
  last?: Promise<number>;
  beforeLast?: Promise<number>;
  throughputs: Map<string, Throughput>;
}

const queues = new WeakMap<Device, Queue>();

/**
 * Waits for its turn, then runs `draw`, which is told how much it may cost and returns what it did cost. Two batches
 * may be under way at once, so that the GPU has the next at hand while the page notices the end of one.
 */
export function submitBatch(device: Device, kind: string, draw: (budget: number) => number): Promise<void> {
  return device.exclusive(async () => {
    const { last, beforeLast, throughputs }: Queue = queues.get(device) ?? { throughputs: new Map() };
    const throughput = throughputs.get(kind) ?? new Throughput();
    await beforeLast;
    const cost = draw(throughput.batch);
    const start = performance.now();
    const ended = Promise.all([last ?? 0, fence(device)]).then(
      ([previousEnd]) => {
        const end = performance.now();
        throughput.record(cost, end - Math.max(start, previousEnd));
        return end;
      },
      // The next use of the device reports the loss.
      () => 0,
    );
    queues.set(device, { last: ended, beforeLast: last, throughputs: throughputs.set(kind, throughput) });
  });
}
