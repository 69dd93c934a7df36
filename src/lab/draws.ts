import type { Device, Region } from '../gl/device.js';
import { Speed, submit } from '../gl/pacing.js';

/** A draw that may be cut into bands of rows. */
export interface Draw {
  region: Region;
  /** What a pixel costs, in samples of a volume. */
  samples: number;
  draw(band: Region): void;
}

/** In samples: about a tenth of a second for a software renderer. */
const FIRST_PIECE = 4e6;

export const whole = ({ width, height }: { width: number; height: number }): Region => ({ x: 0, y: 0, width, height });

export const createSpeed = (): Speed => new Speed(FIRST_PIECE);

/**
 * Hands draws to the GPU in short pieces: many small draws at once, or a few rows of a large one. The next draw is
 * asked for only when the last has been sent, so a generator may prepare it.
 */
export async function sendDraws(
  device: Device,
  draws: Iterable<Draw>,
  signal?: AbortSignal,
  speed = createSpeed(),
): Promise<void> {
  const iterator = draws[Symbol.iterator]();
  let next = iterator.next();
  let sentRows = 0;

  function sendPiece(): number {
    const budget = speed.piece;
    let cost = 0;
    while (!next.done && cost < budget) {
      signal?.throwIfAborted();
      const { region, samples, draw } = next.value;
      // Pixels are shaded in blocks, so a band is a multiple of four rows.
      const height = Math.min(region.height - sentRows, 4 * Math.ceil(budget / (4 * region.width * samples)));
      draw({ ...region, y: region.y + sentRows, height });
      cost += height * region.width * samples;
      sentRows += height;
      if (sentRows === region.height) [next, sentRows] = [iterator.next(), 0];
    }
    return cost;
  }

  while (!next.done) await submit(device, speed, sendPiece);
}
