import { Gunzip, Inflate, Unzlib } from 'fflate';
import { SkiagramError } from '../../core/error.js';
import { corrupt, cutShort, reasonOf } from '../errors.js';
import { checksums } from './checksums.js';
import { platformInflate, piecesOf, type Wrapper } from './platform-inflate.js';
import type { Chunks, Source } from '../bytes/source.js';

/** Deflate cannot pack tighter than this. */
export const MAX_RATIO = 1032;

const PREVIEW_PIECE_BYTES = 4096;
const PIECE_BYTES = 2 ** 14;

/** Slower than the platform's, but it starts at no cost, and it reads gzip members one after another. */
async function* scriptInflate(chunks: Chunks, wrapper: Wrapper, preview: boolean): Chunks {
  const check = preview ? undefined : checksums(wrapper);
  const output: Uint8Array[] = [];
  const stream = new { gzip: Gunzip, deflate: Unzlib, 'deflate-raw': Inflate }[wrapper]();
  stream.ondata = (data: Uint8Array) => {
    check?.output(data);
    if (data.length) output.push(data);
  };
  if (stream instanceof Gunzip) stream.onmember = () => check?.endMember();
  for await (const piece of piecesOf(chunks, preview ? PREVIEW_PIECE_BYTES : PIECE_BYTES)) {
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
  if (preview || check?.isComplete()) return;
  stream.push(new Uint8Array(0), true);
  yield* output;
  check?.endMember();
}

/**
 * Each way takes over where the one before gave up. A preview cannot tell a sound end from a cut, and browsers refuse a
 * second gzip member, and padding, just as they refuse damage; so the last word is the script's, with its checksums.
 */
async function* inflate(source: Source, wrapper: Wrapper, preview: boolean): Chunks {
  let delivered = 0;
  async function* resume(chunks: Chunks): Chunks {
    let at = 0;
    for await (const chunk of chunks) {
      const fresh = chunk.subarray(Math.max(0, delivered - at));
      at += chunk.length;
      delivered += fresh.length;
      if (fresh.length) yield fresh;
    }
  }
  for (const way of preview ? ['preview', 'platform', 'script'] : ['platform', 'script']) {
    try {
      const input = source.open(way === 'preview');
      const chunks =
        way === 'platform' ? platformInflate(input, wrapper) : scriptInflate(input, wrapper, way === 'preview');
      if (chunks) yield* resume(chunks);
      if (chunks && way !== 'preview') return;
    } catch (error) {
      if (error instanceof SkiagramError) throw error;
      if (way !== 'script') continue;
      if (reasonOf(error) === 'unexpected EOF') throw cutShort(source.name);
      throw corrupt(source.name, `is cut short or has damaged compressed data (${reasonOf(error)})`);
    }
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
