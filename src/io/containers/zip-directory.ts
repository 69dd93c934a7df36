// The list of a zip's entries: PKWARE's APPNOTE.TXT, section 4.3.
import { hasMagic, textOf, viewOf, type Ranges } from '../bytes/source.js';
import { clean, corrupt, cutShort, tooLarge, unsupported } from '../errors.js';

export interface ZipEntry {
  path: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  /** Where its local header starts. */
  offset: number;
  /** Its data must end by here, where the next entry starts, so that entries cannot share their data. */
  end: number;
}

const IN_ZIP64 = 0xffffffff;
const SIZES_FOLLOW_DATA = 8;
const MAX_DIRECTORY_BYTES = 2 ** 26;

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));
const pathOf = (bytes: Uint8Array): string => clean(textOf(bytes)).replaceAll('\\', '/');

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

function parseDirectory(bytes: Uint8Array): ZipEntry[] {
  const view = viewOf(bytes);
  const entries: ZipEntry[] = [];
  let at = 0;
  const u16 = (offset: number): number => view.getUint16(at + offset, true);
  const u32 = (offset: number): number => view.getUint32(at + offset, true);
  for (; at < bytes.length && !hasMagic(bytes, 'PK\x05\x05', at); at += 46 + u16(28) + u16(30) + u16(32)) {
    if (!hasMagic(bytes, 'PK\x01\x02', at)) throw new RangeError('Not an entry.');
    const extra = 46 + u16(28);
    const path = pathOf(bytes.subarray(at + 46, at + extra));
    const sizes = { size: u32(24), packedSize: u32(20), offset: u32(42) };
    for (let field = extra; field + 4 <= extra + u16(30); field += 4 + u16(field + 2)) {
      if (u16(field) !== 1) continue;
      const wide = (['size', 'packedSize', 'offset'] as const).filter((key) => sizes[key] === IN_ZIP64);
      wide.forEach((key, i) => (sizes[key] = uint64(view, at + field + 4 + 8 * i)));
    }
    entries.push({ path, isEncrypted: (u16(8) & 1) === 1, method: u16(10), crc: u32(16), ...sizes, end: 0 });
  }
  return entries;
}

/** The entries in the order of their data, from the directory at the zip's end. */
export async function readDirectory(name: string, zip: Ranges): Promise<ZipEntry[]> {
  try {
    const { start, length } = await findDirectory(name, zip);
    const entries = parseDirectory(await zip.read(start, start + length)).sort((a, b) => a.offset - b.offset);
    if (entries.some(({ offset }) => offset >= start)) throw new RangeError('An entry lies outside the zip.');
    return entries.map((entry, i) => ({ ...entry, end: entries[i + 1]?.offset ?? start }));
  } catch (error) {
    throw error instanceof RangeError ? corrupt(name, 'is a zip whose list of files is damaged') : error;
  }
}

/** The entries by their local headers, from the front, up to the first that does not state its sizes there. */
export async function* walkEntries(zip: Ranges): AsyncGenerator<ZipEntry> {
  for (let offset = 0; ;) {
    const header = viewOf(await zip.read(offset, offset + 30));
    if (header.byteLength < 30 || header.getUint32(0) !== 0x504b0304) return;
    const [flags, method, pathLength, extraLength] = [6, 8, 26, 28].map((at) => header.getUint16(at, true));
    const [crc, packedSize, size] = [14, 18, 22].map((at) => header.getUint32(at, true));
    if (flags & SIZES_FOLLOW_DATA || packedSize === IN_ZIP64) return;
    const path = pathOf(await zip.read(offset + 30, offset + 30 + pathLength));
    const end = offset + 30 + pathLength + extraLength + packedSize;
    yield { path, isEncrypted: (flags & 1) === 1, method, crc, size, packedSize, offset, end };
    offset = end;
  }
}
