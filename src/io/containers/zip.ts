// PKWARE's APPNOTE.TXT. fflate's own unzip needs the whole archive in memory, and would inflate what is not wanted.
import { corrupt, cutShort, overflows, unsupported } from '../errors.js';
import { crc32 } from './checksums.js';
import { inflated, MAX_RATIO } from './inflate.js';
import { Reader, withReader } from '../bytes/reader.js';
import {
  hasMagic,
  partOf,
  skipBytes,
  viewOf,
  type Borrower,
  type Chunks,
  type Ranges,
  type Source,
} from '../bytes/source.js';
import type { InflaterPool } from './inflater-pool.js';
import { readDirectory, walkEntries, type ZipEntry } from './zip-directory.js';

export interface ZipOptions {
  inflaters?: InflaterPool;
  /** For a zip that is still arriving: is shown files as they come. Those that the directory confirms are listed. */
  onArrival?(file: Source): Promise<unknown>;
}

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'XZ' };
/** A smaller zip is inflated in less time than workers take to start. */
const MIN_POOLED_ZIP_BYTES = 2 ** 22;
/** A larger entry is streamed, so that it is never in memory beside its voxels. */
const MAX_POOLED_ENTRY_BYTES = 2 ** 23;
/** Holds the header of most slices. */
const HEAD_BYTES = 2 ** 13;

function entrySource(zipName: string, zip: Ranges, entry: ZipEntry, pool: () => InflaterPool | undefined): Source {
  const name = `${zipName}/${entry.path}`;
  const { size, packedSize, method, offset, end } = entry;

  /** Known once the local header has been read, which a scan of the headers does first. */
  let dataStart: number | undefined;

  async function* packed(preview?: boolean): Chunks {
    const reader = new Reader(partOf(name, zip, offset, end - offset), preview);
    const header = await reader.read(30);
    if (!hasMagic(header, 'PK\x03\x04')) throw corrupt(name, 'is not where the zip says it is');
    await reader.skip(viewOf(header).getUint16(26, true) + viewOf(header).getUint16(28, true));
    const stop = reader.position + packedSize;
    if (offset + stop <= end) dataStart = offset + reader.position;
    while (reader.position < stop) {
      const chunk = await reader.next(stop - reader.position);
      if (!chunk.length) throw cutShort(name);
      yield chunk;
    }
  }

  async function copyPacked(target: Uint8Array): Promise<void> {
    if (zip.readInto) await zip.readInto(target, dataStart!);
    else target.set(await zip.read(dataStart!, dataStart! + packedSize));
  }

  // What fails here is opened as a stream, which names the fault.
  async function lend(borrower: Borrower): Promise<boolean> {
    if (dataStart === undefined || Math.max(size, packedSize) > MAX_POOLED_ENTRY_BYTES) return false;
    return (await pool()?.lend({ size, packedSize, crc: entry.crc, isStored: !method }, copyPacked, borrower)) ?? false;
  }

  // With gzip's header and trailer around it, an entry has its CRC checked by the platform's inflater.
  async function* asGzip(preview?: boolean): Chunks {
    yield GZIP_HEADER;
    yield* packed(preview);
    yield new Uint8Array(Uint32Array.of(entry.crc, size).buffer);
  }

  // To set up the platform's inflater takes many times as long as to inflate a header.
  async function inflateHead(): Promise<Uint8Array | undefined> {
    const inflaters = pool();
    if (!inflaters || size <= 2 * HEAD_BYTES) return undefined;
    const stream = { name, maxSize: packedSize, open: packed };
    const start = await withReader(stream, true, (reader) => reader.peek(HEAD_BYTES + 1024));
    return inflaters.inflateStart(start, HEAD_BYTES);
  }

  async function* unpacked(preview?: boolean): Chunks {
    const head = preview ? await inflateHead() : undefined;
    if (head) yield head;
    yield* skipBytes(inflated({ name, maxSize: end - offset, open: asGzip }, 'gzip').open(preview), head?.length ?? 0);
  }

  async function* open(preview?: boolean): Chunks {
    if (entry.isEncrypted)
      throw unsupported(name, 'is protected by a password', 'Unpack the zip, and open the folder.');
    if (method !== 0 && method !== 8) {
      const how = METHODS[method] ?? `method ${method}`;
      throw unsupported(name, `is compressed with ${how}`, 'Unpack the zip, and open the folder.');
    }
    let [length, crc] = [0, 0];
    for await (const chunk of method ? unpacked(preview) : packed(preview)) {
      if ((length += chunk.length) > size) throw overflows(name);
      if (!method && !preview) crc = crc32(chunk, crc);
      yield chunk;
    }
    if (length < size) throw cutShort(name);
    if (!method && !preview && crc !== entry.crc) throw corrupt(name, 'fails its checksum');
  }

  return { name, size, maxSize: Math.min(size, (end - offset) * MAX_RATIO), packedSize, offset, open, lend };
}

const keyOf = ({ path, isEncrypted, method, crc, size, packedSize, offset, end }: ZipEntry): string =>
  [path, isEncrypted, method, crc, size, packedSize, offset, end].join();

/** The files in a zip. Only its directory is read. */
export async function listZip(name: string, zip: Ranges, { inflaters, onArrival }: ZipOptions = {}): Promise<Source[]> {
  const arrived = new Map<string, Source>();
  let [isLarge, isListed] = [false, false];
  const sourceOf = (entry: ZipEntry): Source => entrySource(name, zip, entry, () => (isLarge ? inflaters : undefined));
  const isFile = ({ path }: ZipEntry): boolean => !path.endsWith('/');
  function noteSize({ offset }: ZipEntry): void {
    isLarge ||= offset > MIN_POOLED_ZIP_BYTES;
    if (isLarge) inflaters?.start();
  }

  async function walk(): Promise<void> {
    for await (const entry of walkEntries(zip)) {
      if (isListed) return;
      noteSize(entry);
      if (isFile(entry)) await onArrival!(arrived.set(keyOf(entry), sourceOf(entry)).get(keyOf(entry))!);
    }
  }
  // Only the directory is believed, so a fault counts when it is met through that.
  if (onArrival) walk().catch(() => undefined);

  const entries = await readDirectory(name, zip).finally(() => (isListed = true));
  if (entries.length) noteSize(entries.at(-1)!);
  return entries.filter(isFile).map((entry) => arrived.get(keyOf(entry)) ?? sourceOf(entry));
}
