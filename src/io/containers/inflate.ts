import { Gunzip, Inflate, Unzlib } from 'fflate';
import { SkiagramError } from '../../core/error.js';
import { corrupt, cutShort, reasonOf } from '../errors.js';
import { checksums } from './checksums.js';
import { platformInflate, piecesOf, type Wrapper } from './platform-inflate.js';
import { skipBytes, type Chunks, type Source } from '../bytes/source.js';

/** Deflate cannot pack tighter than this. */
export const MAX_RATIO = 1032;

const PIECE_BYTES = 2 ** 14;

/** Several times slower than the platform's, but it reads gzip members one after another, and passes over padding. */
async function* scriptInflate(chunks: Chunks, wrapper: Wrapper): Chunks {
  const check = checksums(wrapper);
  const output: Uint8Array[] = [];
  const stream = new { gzip: Gunzip, deflate: Unzlib, 'deflate-raw': Inflate }[wrapper]();
  stream.ondata = (data: Uint8Array) => {
    check?.output(data);
    if (data.length) output.push(data);
  };
  if (stream instanceof Gunzip) stream.onmember = () => check?.endMember();
  for await (const piece of piecesOf(chunks, () => PIECE_BYTES)) {
    check?.input(piece);
    try {
      stream.push(piece);
    } catch (error) {
      // What follows a whole member with a good checksum, and is no member, is padding.
      if (!check?.isComplete()) throw error;
      return yield* output;
    }
    yield* output.splice(0);
    if (check?.isPadding()) return;
  }
  if (check?.isComplete()) return;
  stream.push(new Uint8Array(0), true);
  yield* output;
  check?.endMember();
}

/**
 * Browsers refuse a second gzip member, and padding, just as they refuse damage. So where the platform gives up, the
 * script starts again, and goes on from the same place.
 */
async function* inflate(source: Source, wrapper: Wrapper, preview: boolean): Chunks {
  let delivered = 0;
  try {
    for await (const chunk of platformInflate(source.open(preview), wrapper, preview)) {
      delivered += chunk.length;
      yield chunk;
    }
    return;
  } catch (error) {
    if (error instanceof SkiagramError) throw error;
  }
  try {
    yield* skipBytes(scriptInflate(source.open(preview), wrapper), delivered);
  } catch (error) {
    if (error instanceof SkiagramError) throw error;
    if (reasonOf(error) === 'unexpected EOF') throw cutShort(source.name);
    throw corrupt(source.name, `is cut short or has damaged compressed data (${reasonOf(error)})`);
  }
}

/** What the source inflates to. Nothing is read until it is opened, and no more than the consumer takes. */
export function inflated(source: Source, wrapper: Wrapper): Source {
  return {
    name: source.name,
    maxSize: source.maxSize * MAX_RATIO,
    packedSize: source.packedSize ?? source.maxSize,
    beside: source.beside,
    open: (preview = false) => inflate(source, wrapper, preview),
  };
}
