// Each slice of a Blob costs a browser a new pipe and new memory, which takes longer than to inflate its bytes. So the
// pieces of a large file that are wanted one after another come from one stream, through one buffer.
import { createTaskQueue } from '../../core/task-queue.js';

const BUFFER_BYTES = 2 ** 20;
/** To read past this much costs about as much as a new stream. */
const MAX_SKIP_BYTES = 2 ** 21;

/** One for the whole worker, so that files which are done with hold no pipe. */
let stream: { blob: Blob; reader: ReadableStreamBYOBReader; position: number } | undefined;
let spare: ArrayBuffer | undefined;
const enqueue = /* @__PURE__ */ createTaskQueue();

const readerOf = (blob: Blob): ReadableStreamBYOBReader => blob.stream().getReader({ mode: 'byob' });

/** Whether a Blob's stream can fill a buffer of the caller's. Safari's cannot. */
export function canStreamBlobs(): boolean {
  try {
    readerOf(new Blob());
    return true;
  } catch {
    return false;
  }
}

async function read(blob: Blob, start: number, target: Uint8Array): Promise<void> {
  if (stream?.blob !== blob || stream.position > start || start - stream.position > MAX_SKIP_BYTES) {
    stream?.reader.cancel().catch(() => undefined);
    stream = { blob, reader: readerOf(blob.slice(start)), position: start };
  }
  const end = start + target.length;
  while (stream.position < end) {
    const room = new Uint8Array(spare ?? new ArrayBuffer(BUFFER_BYTES)).subarray(0, end - stream.position);
    // A read takes the buffer away, and gives it back only if it succeeds.
    spare = undefined;
    const { done, value } = await stream.reader.read(room);
    if (done) throw new Error('it has become shorter');
    spare = value.buffer;
    const skipped = Math.max(0, start - stream.position);
    if (skipped < value.length) target.set(value.subarray(skipped), stream.position + skipped - start);
    stream.position += value.length;
  }
}

/** Fills `target` with the blob's bytes from `start` on. It is fastest if each call starts where the last one ended. */
export const readFromBlob = (blob: Blob, start: number, target: Uint8Array): Promise<void> =>
  enqueue(() => read(blob, start, target));
