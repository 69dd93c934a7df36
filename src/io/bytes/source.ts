export type Chunks = AsyncIterable<Uint8Array>;

/** Bytes that can be read in any order. */
export interface Ranges {
  size(): Promise<number>;
  /** Fewer bytes than asked for means the end. The result must not be written to. */
  read(start: number, end: number): Promise<Uint8Array>;
  /** Fills `target` with the bytes from `start` on, which spares a buffer for them. It fails if they end too soon. */
  readInto?(target: Uint8Array, start: number): Promise<void>;
}

/** Is given bytes that are good only until it settles. */
export type Borrower = (bytes: Uint8Array) => Promise<void>;

/** A file, wherever it is: on disk, in an archive, under gzip or on a server. */
export interface Source {
  /** With its folders, as messages show it. */
  name: string;
  /** The exact size, where it is known without reading. */
  size?: number;
  /** It cannot hold more than this, whatever its header says. */
  maxSize: number;
  /** The size that it had before it was inflated, if it was. */
  packedSize?: number;
  /** A `preview` is for reading a header: it starts with small chunks, and reads nothing ahead. */
  open(preview?: boolean): Chunks;
  ranges?: Ranges;
  readInto?: Ranges['readInto'];
  /** Where it lies in its archive. Files are read fastest in that order. */
  offset?: number;
  /** A faster way to the whole content. False, without a call to `borrower`, if the file must be opened instead. */
  lend?(borrower: Borrower): Promise<boolean>;
  /** Of a download: fetches the file that its header names. */
  beside?(path: string): Promise<Source>;
}

/** Holds the header of most slices, packed or not, since each read of a file has a high price of its own. */
const PREVIEW_BYTES = 2 ** 14;
/** A download, whose size is unknown, makes a read wait for all that it asks for. */
const DOWNLOAD_PREVIEW_BYTES = 2 ** 12;
const CHUNK_BYTES = 2 ** 20;

async function* streamRange(ranges: Ranges, start: number, end: number, preview = false): Chunks {
  let step = !preview ? CHUNK_BYTES : end < Infinity ? PREVIEW_BYTES : DOWNLOAD_PREVIEW_BYTES;
  let ahead: Promise<Uint8Array> | undefined;
  while (start < end) {
    const stop = Math.min(end, start + step);
    const chunk = await (ahead ?? ranges.read(start, stop));
    const isLast = stop === end || chunk.length < stop - start;
    [start, step] = [stop, Math.min(CHUNK_BYTES, 2 * step)];
    ahead = preview || isLast ? undefined : ranges.read(start, Math.min(end, start + step));
    // A failure counts only if the consumer gets that far.
    ahead?.catch(() => undefined);
    if (chunk.length) yield chunk;
    if (isLast) return;
  }
}

export function rangedSource(name: string, ranges: Ranges, size?: number): Source {
  const maxSize = size ?? Infinity;
  const { readInto } = ranges;
  return { name, size, maxSize, ranges, readInto, open: (preview) => streamRange(ranges, 0, maxSize, preview) };
}

export function partOf(name: string, whole: Ranges, offset: number, size: number): Source {
  const read: Ranges['read'] = (start, end) => whole.read(offset + Math.min(start, size), offset + Math.min(end, size));
  return rangedSource(name, { size: async () => size, read }, size);
}

export function bytesSource(name: string, bytes: Uint8Array): Source {
  const read: Ranges['read'] = async (start, end) => bytes.subarray(start, end);
  return rangedSource(name, { size: async () => bytes.length, read }, bytes.length);
}

export async function* skipBytes(chunks: Chunks, count: number): Chunks {
  for await (const chunk of chunks) {
    if (chunk.length > count) yield chunk.subarray(count);
    count = Math.max(0, count - chunk.length);
  }
}

/** The source from `offset` on. */
export function after(source: Source, offset: number): Source {
  if (offset === 0) return source;
  const { name, ranges, packedSize } = source;
  const maxSize = Math.max(0, source.maxSize - offset);
  const open = (preview?: boolean): Chunks =>
    ranges ? streamRange(ranges, offset, source.maxSize, preview) : skipBytes(source.open(preview), offset);
  const readInto: Source['readInto'] = source.readInto && ((target, start) => source.readInto!(target, offset + start));
  return { name, size: source.size === undefined ? undefined : maxSize, maxSize, packedSize, open, readInto };
}

export function concat(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/** The whole source in memory. Beyond `limit` bytes it throws `refusal()`, unread if its size is known. */
export async function readAll(source: Source, limit: number, refusal: () => Error): Promise<Uint8Array> {
  if ((source.size ?? 0) > limit) throw refusal();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source.open()) {
    if ((size += chunk.length) > limit) throw refusal();
    chunks.push(chunk);
  }
  return concat(chunks);
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Whether the bytes at `offset` are these characters' codes. */
export function hasMagic(bytes: Uint8Array, magic: string, offset = 0): boolean {
  for (let i = 0; i < magic.length; i++) if (bytes[offset + i] !== magic.charCodeAt(i)) return false;
  return true;
}

const latin1 = /* @__PURE__ */ new TextDecoder('latin1');
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true });

/** Text whose encoding is not stated: UTF-8 if it is valid as that, else Latin-1. */
export function textOf(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}
