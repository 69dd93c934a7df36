// Each slice of a Blob costs a browser new memory, which is slow to touch and late to be freed, and a new pipe. So
// voxels come through buffers that are reused, and those of a large file from one stream.
import { createTaskQueue } from '../../core/task-queue.js';

interface Stream {
  blob: Blob;
  reader: ReadableStreamBYOBReader;
  position: number;
}

const BUFFER_BYTES = 2 ** 19;
/** Smaller files are the slices of a series, which are read side by side. */
const LARGE_BYTES = 2 ** 23;
/** To read past this much costs about as much as a new stream. */
const MAX_SKIP_BYTES = 2 ** 21;

const spares: ArrayBuffer[] = [];
/** Chromium collects a stream that only its own pending read refers to, and that read then never ends. */
const openStreams = new Set<Stream>();
/** One for the whole worker, so that files which are done with hold no pipe. */
let kept: Stream | undefined;
const enqueue = /* @__PURE__ */ createTaskQueue();

function open(blob: Blob, start: number, end?: number): Stream {
  const stream = { blob, reader: blob.slice(start, end).stream().getReader({ mode: 'byob' }), position: start };
  openStreams.add(stream);
  return stream;
}

function close(stream: Stream): void {
  openStreams.delete(stream);
  stream.reader.cancel().catch(() => undefined);
}

let isAble: boolean | undefined;

/** Whether a Blob's stream can fill a buffer of the caller's. Before 26.4, Safari's cannot. */
export function canStreamBlobs(): boolean {
  try {
    if (isAble === undefined) close(open(new Blob(), 0));
    return (isAble ??= true);
  } catch {
    return (isAble = false);
  }
}

async function read(stream: Stream, start: number, target: Uint8Array): Promise<void> {
  const end = start + target.length;
  while (stream.position < end) {
    // A read takes the buffer away, and gives it back only if it succeeds.
    const room = new Uint8Array(spares.pop() ?? new ArrayBuffer(BUFFER_BYTES)).subarray(0, end - stream.position);
    const { done, value } = await stream.reader.read(room);
    if (done) throw new Error('it has become shorter');
    const skipped = Math.max(0, start - stream.position);
    if (skipped < value.length) target.set(value.subarray(skipped), stream.position + skipped - start);
    stream.position += value.length;
    spares.push(value.buffer);
  }
}

/** Fills `target` with the blob's bytes from `start` on. It is fastest if each call starts where the last one ended. */
export function readFromBlob(blob: Blob, start: number, target: Uint8Array): Promise<void> {
  if (blob.size < LARGE_BYTES) {
    const stream = open(blob, start, start + target.length);
    return read(stream, start, target).finally(() => close(stream));
  }
  return enqueue(() => {
    if (kept?.blob !== blob || kept.position > start || start - kept.position > MAX_SKIP_BYTES) {
      if (kept) close(kept);
      kept = open(blob, start);
    }
    return read(kept, start, target);
  });
}
