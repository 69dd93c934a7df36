// Inflates a whole deflate stream (RFC 1951) from memory to memory, and gives its CRC-32 (RFC 1952, section 8).
// Both buffers need 1024 bytes of room after them: reads and copies are wide, and run past the ends.

/** Codes of up to this many bits take one look-up, and longer ones a second. */
const ROOT_BITS: u32 = 11;
const ROOT_SIZE: u32 = 1 << ROOT_BITS;
const SUBTABLE_SIZE: u32 = 1 << (15 - ROOT_BITS);

// An entry of a table has its value in bits 16 to 31, then these flags, the code's length in bits 8 to 11, and in the
// lowest byte that length plus the number of extra bits.
const LITERAL: u32 = 0x8000;
const SUBTABLE: u32 = 0x4000;
const END_OF_BLOCK: u32 = 0x2000;
const INVALID: u32 = 0x1000;

const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

// The tables have fixed addresses. As static data, their zeros would be part of the download.
const NEXT_CODES: usize = 2048;
/** The code length of each symbol, with room for a run that is too long. */
const LENGTHS: usize = NEXT_CODES + 4 * 16;
const LITERAL_TABLE: usize = LENGTHS + 512;
const DISTANCE_TABLE: usize = LITERAL_TABLE + 4 * (ROOT_SIZE + 288 * SUBTABLE_SIZE);
const CRC_TABLES: usize = DISTANCE_TABLE + 4 * (ROOT_SIZE + 32 * SUBTABLE_SIZE);

/** Where the caller's buffers may start. */
export const HEAP: usize = CRC_TABLES + 4 * 256 * 16;

enum Alphabet {
  CodeLengths,
  Literals,
  Distances,
}

/** The place in the input, in bits from address 0. */
let position: u64 = 0;
/** Whether decoding stopped only because the output was full. */
let hasOverflowed = false;

function peek(): u32 {
  return <u32>(load<u64>(<usize>(position >> 3)) >> (position & 7));
}

function take(count: u32): u32 {
  const value = peek() & ((1 << count) - 1);
  position += count;
  return value;
}

/** A symbol's entry, without its code's length: section 3.2.5. */
function meaningOf(alphabet: Alphabet, symbol: u32): u32 {
  if (alphabet == Alphabet.Distances) {
    if (symbol < 4) return (symbol + 1) << 16;
    const extra = (symbol >> 1) - 1;
    return symbol > 29 ? INVALID : ((((2 + (symbol & 1)) << extra) + 1) << 16) | extra;
  }
  if (symbol < 256) return (symbol << 16) | LITERAL;
  if (symbol == 256) return END_OF_BLOCK;
  if (symbol < 265) return (symbol - 254) << 16;
  if (symbol >= 285) return symbol == 285 ? 258 << 16 : INVALID;
  const extra = (symbol - 261) >> 2;
  return ((((4 + ((symbol - 261) & 3)) << extra) + 3) << 16) | extra;
}

function reverse16(bits: u32): u32 {
  bits = ((bits & 0x5555) << 1) | ((bits >> 1) & 0x5555);
  bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
  bits = ((bits & 0x0f0f) << 4) | ((bits >> 4) & 0x0f0f);
  return ((bits & 0xff) << 8) | (bits >> 8);
}

function fill(table: usize, first: u32, stride: u32, size: u32, entry: u32): void {
  for (let i = first; i < size; i += stride) store<u32>(table + 4 * i, entry);
}

/** Section 3.2.2. False if the lengths ask for more codes than there are. */
function buildTable(table: usize, alphabet: Alphabet, lengths: usize, count: u32): bool {
  fill(NEXT_CODES, 0, 1, 16, 0);
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const counter = NEXT_CODES + 4 * <usize>load<u8>(lengths + symbol);
    store<u32>(counter, load<u32>(counter) + 1);
  }
  let code: u32 = 0;
  for (let length: u32 = 1; length < 16; length++) {
    const codes = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, code);
    code = (code + codes) << 1;
  }
  if (code > 1 << 16) return false;

  for (let i: u32 = 0; i < ROOT_SIZE; i += 4) v128.store(table + 4 * i, i32x4.splat(INVALID));
  let free = ROOT_SIZE;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (!length) continue;
    code = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, code + 1);
    const bits = reverse16(code << (16 - length));
    const entry = meaningOf(alphabet, symbol) + (length << 8) + length;
    if (length <= ROOT_BITS) {
      fill(table, bits, 1 << length, ROOT_SIZE, entry);
      continue;
    }
    const root = table + 4 * (bits & (ROOT_SIZE - 1));
    if (load<u32>(root) == INVALID) {
      store<u32>(root, (free << 16) | SUBTABLE);
      fill(table + 4 * free, 0, 1, SUBTABLE_SIZE, INVALID);
      free += SUBTABLE_SIZE;
    }
    fill(table + 4 * (load<u32>(root) >> 16), bits >> ROOT_BITS, 1 << (length - ROOT_BITS), SUBTABLE_SIZE, entry);
  }
  return true;
}

function buildTables(literals: u32, distances: u32): bool {
  return (
    buildTable(LITERAL_TABLE, Alphabet.Literals, LENGTHS, literals) &&
    buildTable(DISTANCE_TABLE, Alphabet.Distances, LENGTHS + literals, distances)
  );
}

/** Section 3.2.6. */
function useFixedCodes(): bool {
  memory.fill(LENGTHS, 8, 288);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + 288, 5, 32);
  return buildTables(288, 32);
}

/** Section 3.2.7. */
function readDynamicCodes(): bool {
  const literals = take(5) + 257;
  const distances = take(5) + 1;
  const stated = take(4) + 4;
  for (let i: u32 = 0; i < 19; i++) store<u8>(LENGTHS + load<u8>(LENGTH_ORDER + i), i < stated ? take(3) : 0);
  if (!buildTable(DISTANCE_TABLE, Alphabet.CodeLengths, LENGTHS, 19)) return false;
  for (let at: u32 = 0; at < literals + distances;) {
    const entry = load<u32>(DISTANCE_TABLE + 4 * (peek() & 127));
    const symbol = entry >> 16;
    if (entry & INVALID || (symbol == 16 && !at)) return false;
    position += entry & 255;
    const run: u32 = symbol < 16 ? 1 : symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
    memory.fill(LENGTHS + at, symbol < 16 ? <u8>symbol : symbol == 16 ? load<u8>(LENGTHS + at - 1) : 0, run);
    at += run;
  }
  return buildTables(literals, distances);
}

function lookUp(table: usize, bits: u64): u32 {
  const entry = load<u32>(table + 4 * ((<u32>bits) & (ROOT_SIZE - 1)));
  if (!(entry & SUBTABLE)) return entry;
  return load<u32>(table + 4 * ((entry >> 16) + (((<u32>bits) >> ROOT_BITS) & (SUBTABLE_SIZE - 1))));
}

function valueOf(entry: u32, bits: u64): u32 {
  return (entry >> 16) + (((<u32>bits) & ((1 << entry) - 1)) >> ((entry >> 8) & 15));
}

/** Gives the end of what it wrote, or 0. A shift by an entry uses its lowest bits alone, which hold its length. */
function decodeBlock(inputEnd: usize, output: usize, to: usize, outputEnd: usize): usize {
  let from = <usize>(position >> 3) + 7;
  let held = 56 - ((<u32>position) & 7);
  let bits = load<u64>(from - 7) >> (position & 7);
  let entry = load<u32>(LITERAL_TABLE + 4 * ((<u32>bits) & (ROOT_SIZE - 1)));
  while (to <= outputEnd && from <= inputEnd + 8) {
    // Tops up to 56 bits or more: enough for three literals, or a length and a distance. The next entry is looked up
    // before that, so that the two overlap.
    bits |= load<u64>(from) << held;
    from += (63 - held) >> 3;
    held |= 56;
    if (entry & LITERAL) {
      bits >>= entry;
      held -= entry & 255;
      store<u8>(to++, entry >> 16);
      entry = load<u32>(LITERAL_TABLE + 4 * ((<u32>bits) & (ROOT_SIZE - 1)));
      if (!(entry & LITERAL)) continue;
      bits >>= entry;
      held -= entry & 255;
      store<u8>(to++, entry >> 16);
      entry = load<u32>(LITERAL_TABLE + 4 * ((<u32>bits) & (ROOT_SIZE - 1)));
      continue;
    }
    if (entry & (SUBTABLE | END_OF_BLOCK | INVALID)) {
      if (entry & SUBTABLE) {
        entry = inline.always(lookUp(LITERAL_TABLE, bits));
        continue;
      }
      position = 8 * <u64>from - held + (entry & 255);
      return entry & INVALID ? 0 : to;
    }
    const end = to + inline.always(valueOf(entry, bits));
    bits >>= entry;
    held -= entry & 255;
    entry = inline.always(lookUp(DISTANCE_TABLE, bits));
    const distance = inline.always(valueOf(entry, bits));
    if (entry & INVALID || <usize>distance > to - output) return 0;
    bits >>= entry;
    held -= entry & 255;
    // All 64 bits were good after the top-up, and at most 48 have gone.
    entry = load<u32>(LITERAL_TABLE + 4 * ((<u32>bits) & (ROOT_SIZE - 1)));
    // Where a match overlaps itself, only the first `distance` bytes of each copy are right, and the next mends the rest.
    const stride = min<usize>(distance, 16);
    do {
      v128.store(to, v128.load(to - distance));
      to += stride;
    } while (to < end);
    to = end;
  }
  hasOverflowed = to > outputEnd && from <= inputEnd;
  return 0;
}

/** Whether the stream is sound, and fills the output exactly. */
export function inflate(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  position = 8 * <u64>input;
  let to = output;
  for (let isLast: u32 = 0; !isLast;) {
    isLast = take(1);
    const type = take(2);
    if (type == 0) {
      position = (position + 7) & ~7;
      const length = take(16);
      if ((length ^ take(16)) != 0xffff) return false;
      const from = <usize>(position >> 3);
      if (from + length > inputEnd || to + length > outputEnd) return false;
      memory.copy(to, from, length);
      position += 8 * length;
      to += length;
    } else {
      if (type == 3 || !(type == 1 ? useFixedCodes() : readDynamicCodes())) return false;
      to = decodeBlock(inputEnd, output, to, outputEnd);
    }
    if (!to || position > 8 * <u64>inputEnd) return false;
  }
  return to == outputEnd;
}

/** Whether the start of a stream fills the output, and goes on past it. */
export function inflateStart(input: usize, inputEnd: usize, output: usize, outputEnd: usize): bool {
  hasOverflowed = false;
  inflate(input, inputEnd, output, outputEnd);
  return hasOverflowed;
}

// Table k gives the CRC of a byte that k zeros follow.
for (let byte: u32 = 0; byte < 256; byte++) {
  let crc = byte;
  for (let k: u32 = 0; k < 16; k++) {
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    store<u32>(CRC_TABLES + 1024 * k + 4 * byte, crc);
  }
}

function crcOfWord(word: u32, tables: usize): u32 {
  return (
    load<u32>(tables + 3072 + 4 * (word & 255)) ^
    load<u32>(tables + 2048 + 4 * ((word >> 8) & 255)) ^
    load<u32>(tables + 1024 + 4 * ((word >> 16) & 255)) ^
    load<u32>(tables + 4 * (word >> 24))
  );
}

export function crc32(at: usize, end: usize): u32 {
  let crc: u32 = ~0;
  for (; at + 16 <= end; at += 16) {
    const rest =
      inline.always(crcOfWord(load<u32>(at, 4), CRC_TABLES + 8192)) ^
      inline.always(crcOfWord(load<u32>(at, 8), CRC_TABLES + 4096)) ^
      inline.always(crcOfWord(load<u32>(at, 12), CRC_TABLES));
    crc = rest ^ inline.always(crcOfWord(load<u32>(at) ^ crc, CRC_TABLES + 12288));
  }
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(CRC_TABLES + 4 * ((crc ^ load<u8>(at)) & 255));
  return ~crc;
}
