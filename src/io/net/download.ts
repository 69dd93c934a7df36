import { concat, type Ranges } from '../bytes/source.js';
import { cutShort, network } from '../errors.js';

/** The share that has arrived, if the server gave a length, and whether that is all. */
export type DownloadProgress = (fraction: number | undefined, isDone: boolean) => void;

/** Receives the whole body. A range can be read as soon as it is there, so a bad header is refused early. */
export function bufferResponse(name: string, response: Response, progress: DownloadProgress): Ranges {
  const chunks: Uint8Array[] = [];
  const ends: number[] = [];
  let [size, isDone] = [0, false];
  let wake = (): void => undefined;
  let arrival = new Promise<void>((resolve) => (wake = resolve));

  async function receive(): Promise<number> {
    // Content-Length counts compressed bytes under Content-Encoding. CORS may hide that header, hence the cap below.
    const total = response.headers.has('content-encoding') ? 0 : Number(response.headers.get('content-length'));
    const reader = response.body?.getReader();
    progress(total ? 0 : undefined, false);
    try {
      for (let next; (next = await reader?.read()) && !next.done;) {
        chunks.push(next.value);
        ends.push((size += next.value.length));
        progress(total ? Math.min(size / total, 0.999) : undefined, false);
        wake();
        arrival = new Promise((resolve) => (wake = resolve));
      }
    } catch {
      throw network(name, `stopped arriving after ${size} bytes: the connection was lost`, 'Try again.');
    } finally {
      isDone = true;
      wake();
    }
    progress(1, true);
    return size;
  }
  const whole = receive();
  whole.catch(() => undefined);

  function chunkAt(offset: number): number {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle] > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  async function pieces(start: number, end: number): Promise<Uint8Array[]> {
    while (size < end && !isDone) await arrival;
    if (size < end) await whole;
    const parts: Uint8Array[] = [];
    for (let i = chunkAt(start); i < chunks.length && ends[i] - chunks[i].length < end; i++) {
      const offset = ends[i] - chunks[i].length;
      parts.push(chunks[i].subarray(Math.max(0, start - offset), end - offset));
    }
    return parts;
  }

  async function readInto(target: Uint8Array, start: number): Promise<void> {
    const parts = await pieces(start, start + target.length);
    const count = parts.reduce((at, part) => (target.set(part, at), at + part.length), 0);
    if (count < target.length) throw cutShort(name);
  }

  return { size: () => whole, readInto, read: async (start, end) => concat(await pieces(start, end)) };
}
