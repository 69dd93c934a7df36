// fflate checks no checksum, so its slow path would let damage through that the platform's inflater refuses.
import type { Wrapper } from './platform-inflate.js';
import { concat, viewOf } from '../bytes/source.js';

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

/** RFC 1952, section 8. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** RFC 1950, section 8.2. */
function adler32(bytes: Uint8Array, previous: number): number {
  let [low, high] = [previous & 0xffff, previous >>> 16];
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

export interface Checksums {
  input(piece: Uint8Array): void;
  output(data: Uint8Array): void;
  /** Whether the trailer that belongs to the output so far has been seen. */
  isComplete(): boolean;
  /** Whether a zlib stream ended a whole piece ago: fflate would keep all that follows it. */
  isPadding(): boolean;
  /** Throws unless complete, and starts afresh. */
  endMember(): void;
}

/** fflate does not say where a trailer is, so the expected one is looked for in the last two pieces of input. */
export function checksums(wrapper: Wrapper): Checksums | undefined {
  if (wrapper === 'deflate-raw') return undefined;
  const isGzip = wrapper === 'gzip';
  let [sum, size, idlePieces] = [isGzip ? 0 : 1, 0, 0];
  let recent: Uint8Array[] = [];

  function isComplete(): boolean {
    const view = viewOf(concat(recent));
    for (let at = view.byteLength - (isGzip ? 8 : 4); at >= 0; at--) {
      if (view.getUint32(at, isGzip) === sum && (!isGzip || view.getUint32(at + 4, true) === size >>> 0)) return true;
    }
    return false;
  }

  return {
    isComplete,
    isPadding: () => !isGzip && idlePieces > 0 && isComplete(),
    input(piece) {
      recent = [...recent.slice(-1), piece];
      idlePieces++;
    },
    output(data) {
      if (data.length) idlePieces = 0;
      sum = isGzip ? crc32(data, sum) : adler32(data, sum);
      size += data.length;
    },
    endMember() {
      if (!isComplete()) throw new Error('the checksum is wrong or missing');
      sum = size = 0;
    },
  };
}
