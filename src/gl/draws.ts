import type { Region } from '../core/image.js';
import type { Device } from './device.js';
import { submitBatch } from './pacing.js';

/** A draw that may be cut into bands of rows. */
export interface Draw {
  region: Region;
  /** What a pixel costs, in texture fetches: everywhere, or in each row of the region. */
  samples: number | ((row: number) => number);
  draw(band: Region): void;
}

export interface DrawOptions {
  signal?: AbortSignal;
  /** The caller knows that the work is short. It is sent at once, with no fence. */
  isImmediate?: boolean;
}

/**
 * Hands draws to the GPU in short batches: many small draws at once, or a few rows of a large one. The next draw is
 * asked for only when the last has been sent, so a generator may prepare it. Draws of one `kind` have one speed.
 */
export async function sendDraws(
  device: Device,
  kind: string,
  draws: Iterable<Draw>,
  { signal, isImmediate }: DrawOptions = {},
): Promise<void> {
  signal?.throwIfAborted();
  if (isImmediate) {
    for (const { region, draw } of draws) draw(region);
    return;
  }
  const iterator = draws[Symbol.iterator]();
  let next = iterator.next();
  let row = 0;

  function sendBatch(budget: number): number {
    let cost = 0;
    while (!next.done && cost < budget) {
      signal?.throwIfAborted();
      const { region, samples, draw } = next.value;
      const top = row;
      // Pixels are shaded in blocks, so a band is a multiple of four rows.
      for (; row < region.height && (cost < budget || row % 4 > 0); row++) {
        cost += region.width * (typeof samples === 'number' ? samples : samples(row));
      }
      draw({ ...region, y: region.y + top, height: row - top });
      if (row === region.height) [next, row] = [iterator.next(), 0];
    }
    return cost;
  }

  while (!next.done) await submitBatch(device, kind, sendBatch);
}
