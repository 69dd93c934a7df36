import { isNumber } from '../../core/typed-numbers.js';
import type { Reader } from '../bytes/reader.js';
import type { Chunks, Source } from '../bytes/source.js';
import { corrupt, cutShort, quote } from '../errors.js';

const PIECE_BYTES = 2 ** 16;
const MAX_WORD_LENGTH = 400;

function parse(name: string, word: string): number {
  const value = Number(word);
  if (!Number.isNaN(value) || /nan|inf/i.test(word)) return value;
  throw corrupt(name, `has ${quote(word)} where a number should be`);
}

/** `count` numbers written as text, block by block. `onSurplus` is called if another number follows them. */
export async function* readTextSamples(
  reader: Reader,
  count: number,
  onSurplus: () => void,
): AsyncIterable<Float64Array> {
  const { name } = reader.source;
  const decoder = new TextDecoder('latin1');
  for (let unfinished = ''; ;) {
    const piece = await reader.next(PIECE_BYTES);
    const parts = (unfinished + decoder.decode(piece)).split(/[\s,]+/);
    unfinished = piece.length ? parts.pop()! : '';
    const words = parts.filter(Boolean);
    const block = Float64Array.from(words.slice(0, count), (word) => parse(name, word));
    count -= block.length;
    if (count && !piece.length) throw cutShort(name);
    if (count && unfinished.length > MAX_WORD_LENGTH) throw corrupt(name, 'has no numbers where its voxels should be');
    if (block.length) yield block;
    const next = words[block.length];
    if (next && isNumber(next)) onSurplus();
    if (next || !piece.length || unfinished.length > MAX_WORD_LENGTH) return;
  }
}

/** The bytes that the source spells in hexadecimal, with any white space between the digits. */
export function fromHex(source: Source): Source {
  async function* open(): Chunks {
    let high = -1;
    for await (const chunk of source.open()) {
      const bytes = new Uint8Array((chunk.length + 1) >> 1);
      let length = 0;
      for (const code of chunk) {
        if (code <= 32) continue;
        const digit = parseInt(String.fromCharCode(code), 16);
        if (Number.isNaN(digit)) throw corrupt(source.name, 'has a character that is no hexadecimal digit');
        if (high >= 0) bytes[length++] = 16 * high + digit;
        high = high < 0 ? digit : -1;
      }
      if (length) yield bytes.subarray(0, length);
    }
  }
  return { name: source.name, maxSize: source.maxSize / 2, packedSize: source.packedSize, open };
}
