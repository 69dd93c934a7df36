import { clamp } from '../../core/math.js';
import type { Transform } from 'node:stream';
import type { Chunks } from '../bytes/source.js';

/** As DecompressionStream names them: `deflate` is zlib's wrapper. */
export type Wrapper = 'gzip' | 'deflate' | 'deflate-raw';

/** A browser inflates all of a piece at once, so this bounds what a bomb can make it allocate: 32 MB. */
const PIECE_BYTES = 2 ** 15;
/** A mask inflates several hundredfold. Smaller pieces keep its output in the cache, and a look at its header short. */
const [LEAST_PIECE_BYTES, OUTPUT_BYTES] = [2 ** 11, 2 ** 18];

export async function* piecesOf(chunks: Chunks, nextSize: () => number): Chunks {
  for await (const chunk of chunks) for (let at = 0; at < chunk.length;) yield chunk.subarray(at, (at += nextSize()));
}

async function* inBrowser(chunks: Chunks, wrapper: Wrapper): Chunks {
  const { readable, writable } = new DecompressionStream(wrapper);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  // Every failure reaches the reader, so a write's need not be reported twice.
  const ignore = (): void => undefined;
  let next = reader.read();
  let size = LEAST_PIECE_BYTES;
  try {
    for await (const piece of piecesOf(chunks, () => size)) {
      let produced = 0;
      // No more is fed until this piece's output has been taken, so a look at a header inflates one piece.
      const written = writer.write(piece as Uint8Array<ArrayBuffer>).catch(ignore);
      for (let result; (result = await Promise.race([next, written])) && !result.done; next = reader.read()) {
        produced += result.value.length;
        yield result.value;
      }
      size = clamp(Math.floor((piece.length * OUTPUT_BYTES) / produced), LEAST_PIECE_BYTES, PIECE_BYTES);
    }
    writer.close().catch(ignore);
    for (let result; !(result = await next).done; next = reader.read()) yield result.value;
  } finally {
    next.catch(ignore);
    reader.cancel().catch(ignore);
  }
}

/** Feeds one piece at a time. A pipeline would read ahead, which triples the reads for a header. */
async function* onDemand(chunks: Chunks, stream: Transform): Chunks {
  const output: Uint8Array[] = [];
  const end = new Promise((resolve, reject) => stream.on('end', resolve).on('error', reject));
  end.catch(() => undefined);
  stream.on('data', (data) => output.push(data));
  try {
    for await (const piece of piecesOf(chunks, () => PIECE_BYTES)) {
      await Promise.race([end, new Promise((written) => stream.write(piece, written))]);
      yield* output.splice(0);
      if (stream.readableEnded) break;
    }
    stream.end();
    await end;
    yield* output;
  } finally {
    stream.destroy();
  }
}

/** Node's own DecompressionStream works in small chunks, and does not hold back a fast source. */
function inNode(chunks: Chunks, wrapper: Wrapper, preview: boolean): Chunks | undefined {
  const zlib = globalThis.process?.getBuiltinModule?.('node:zlib');
  if (!zlib) return undefined;
  const create = { gzip: zlib.createGunzip, deflate: zlib.createInflate, 'deflate-raw': zlib.createInflateRaw }[
    wrapper
  ];
  if (preview) return onDemand(chunks, create());
  const stream = create({ chunkSize: 2 ** 18 });
  globalThis.process.getBuiltinModule('node:stream').pipeline(chunks, stream, () => undefined);
  return stream;
}

/** Native inflation, which checks checksums. It fails on its first chunk where the platform has none. */
export function platformInflate(chunks: Chunks, wrapper: Wrapper, preview: boolean): Chunks {
  return inNode(chunks, wrapper, preview) ?? inBrowser(chunks, wrapper);
}
