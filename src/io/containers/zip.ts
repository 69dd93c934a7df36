// PKWARE's APPNOTE.TXT. fflate's own unzip needs the whole archive in memory, and would inflate what is not wanted.
import { clean, corrupt, cutShort, overflows, tooLarge, unsupported } from '../errors.js';
import { crc32 } from './checksums.js';
import { inflated, MAX_RATIO } from './inflate.js';
import { Reader } from '../bytes/reader.js';
import { hasMagic, partOf, textOf, viewOf, type Chunks, type Ranges, type Source } from '../bytes/source.js';

interface Entry {
  path: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  offset: number;
}

const IN_ZIP64 = 0xffffffff;
const MAX_DIRECTORY_BYTES = 2 ** 26;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'XZ' };

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(name: string, zip: Ranges): Promise<{ start: number; length: number }> {
  const size = await zip.size();
  const tail = await zip.read(Math.max(0, size - 65535 - 22 - 20), size);
  let at = tail.length - 22;
  while (at >= 0 && !hasMagic(tail, 'PK\x05\x06', at)) at--;
  if (at < 0) throw corrupt(name, 'is a zip that is cut short: its list of files is missing');
  const view = viewOf(tail);
  if (view.getUint16(at + 4, true) % 0xffff) {
    throw unsupported(name, 'is one part of a split zip', 'Unpack it, and open the folder.');
  }
  let [length, start] = [view.getUint32(at + 12, true), view.getUint32(at + 16, true)];
  if (hasMagic(tail, 'PK\x06\x07', at - 20)) {
    const offset = Math.min(size, uint64(view, at - 12));
    const record = viewOf(await zip.read(offset, offset + 56));
    [length, start] = [uint64(record, 40), uint64(record, 48)];
  }
  if (start + length > size) throw cutShort(name);
  if (length > MAX_DIRECTORY_BYTES) throw tooLarge(name, 'holds too many files', 'Zip one study at a time.');
  return { start, length };
}

function parseDirectory(bytes: Uint8Array): Entry[] {
  const view = viewOf(bytes);
  const entries: Entry[] = [];
  let at = 0;
  const u16 = (offset: number): number => view.getUint16(at + offset, true);
  const u32 = (offset: number): number => view.getUint32(at + offset, true);
  for (; at < bytes.length && !hasMagic(bytes, 'PK\x05\x05', at); at += 46 + u16(28) + u16(30) + u16(32)) {
    if (!hasMagic(bytes, 'PK\x01\x02', at)) throw new RangeError('Not an entry.');
    const extra = 46 + u16(28);
    const path = clean(textOf(bytes.subarray(at + 46, at + extra))).replaceAll('\\', '/');
    const sizes = { size: u32(24), packedSize: u32(20), offset: u32(42) };
    for (let field = extra; field + 4 <= extra + u16(30); field += 4 + u16(field + 2)) {
      if (u16(field) !== 1) continue;
      const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => sizes[key] === IN_ZIP64);
      wide.forEach((key, i) => (sizes[key] = uint64(view, at + field + 4 + 8 * i)));
    }
    entries.push({ path, isEncrypted: (u16(8) & 1) === 1, method: u16(10), crc: u32(16), ...sizes });
  }
  return entries;
}

/** `record` runs from the entry's local header to the next entry's, so entries cannot share their data. */
function entrySource(record: Source, entry: Entry): Source {
  const { name } = record;
  const { size, packedSize, method } = entry;

  async function* packed(preview?: boolean): Chunks {
    const reader = new Reader(record, preview);
    const header = await reader.read(30);
    if (!hasMagic(header, 'PK\x03\x04')) throw corrupt(name, 'is not where the zip says it is');
    await reader.skip(viewOf(header).getUint16(26, true) + viewOf(header).getUint16(28, true));
    for (const end = reader.position + packedSize; reader.position < end;) {
      const chunk = await reader.next(end - reader.position);
      if (!chunk.length) throw cutShort(name);
      yield chunk;
    }
  }

  // Dressed as gzip, an entry has its CRC checked by the platform's inflater, at almost no cost.
  async function* asGzip(preview?: boolean): Chunks {
    yield GZIP_HEADER;
    yield* packed(preview);
    yield new Uint8Array(Uint32Array.of(entry.crc, size).buffer);
  }

  async function* open(preview?: boolean): Chunks {
    if (entry.isEncrypted)
      throw unsupported(name, 'is protected by a password', 'Unpack the zip, and open the folder.');
    if (method !== 0 && method !== 8) {
      const how = METHODS[method] ?? `method ${method}`;
      throw unsupported(name, `is compressed with ${how}`, 'Unpack the zip, and open the folder.');
    }
    let [length, crc] = [0, 0];
    for await (const chunk of method ? inflated({ ...record, open: asGzip }, 'gzip').open(preview) : packed(preview)) {
      if ((length += chunk.length) > size) throw overflows(name);
      if (!method && !preview) crc = crc32(chunk, crc);
      yield chunk;
    }
    if (length < size) throw cutShort(name);
    if (!method && !preview && crc !== entry.crc) throw corrupt(name, 'fails its checksum');
  }

  return { name, size, maxSize: Math.min(size, record.maxSize * MAX_RATIO), packedSize, open };
}

/** The files in a zip. Only its directory is read. */
export async function listZip(name: string, zip: Ranges): Promise<Source[]> {
  try {
    const { start, length } = await findDirectory(name, zip);
    const entries = parseDirectory(await zip.read(start, start + length)).sort((a, b) => a.offset - b.offset);
    return entries.flatMap((entry, i) => {
      if (entry.offset >= start) throw new RangeError('An entry lies outside the zip.');
      const record = partOf(
        `${name}/${entry.path}`,
        zip,
        entry.offset,
        (entries[i + 1]?.offset ?? start) - entry.offset,
      );
      return entry.path.endsWith('/') ? [] : [entrySource(record, entry)];
    });
  } catch (error) {
    throw error instanceof RangeError ? corrupt(name, 'is a zip whose list of files is damaged') : error;
  }
}
