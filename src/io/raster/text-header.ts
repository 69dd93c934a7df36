// What the text headers of NRRD and MetaImage share.
import { withReader, type Reader } from '../bytes/reader.js';
import { bytesSource, textOf } from '../bytes/source.js';
import { decodeUnicode, unicodeEncoding } from '../bytes/unicode.js';
import { corrupt, quote } from '../errors.js';
import type { Raster } from './read-raster.js';

export const MAX_TEXT_HEADER_BYTES = 2 ** 24;
const MAX_DATA_FILES = 2 ** 16;
const PEEK_BYTES = 4096;

/** Lets `parse`, which reads lines of UTF-8, read a header that was saved as UTF-16 too. */
export async function readTextHeader<Parsed extends Raster>(
  reader: Reader,
  parse: (reader: Reader) => Promise<Parsed>,
): Promise<Parsed> {
  if (unicodeEncoding(await reader.peek(2)) === 'utf-8') return parse(reader);
  const { name } = reader.source;
  const text = decodeUnicode((await reader.peek(MAX_TEXT_HEADER_BYTES)).subarray(0, MAX_TEXT_HEADER_BYTES));
  const utf8 = bytesSource(name, new TextEncoder().encode(text));
  const raster = await withReader(utf8, true, parse);
  if (raster.dataFiles.length) return raster;
  if (raster.isText) return { ...raster, locate: (_, bytes) => raster.locate(utf8, bytes) };
  throw corrupt(name, 'was saved as UTF-16 text, which has destroyed the voxels in it');
}

/** The lines just ahead, trimmed, without moving on. They may well be voxels. */
export async function peekLines(reader: Reader): Promise<string[]> {
  const text = textOf((await reader.peek(PEEK_BYTES)).subarray(0, PEEK_BYTES));
  return text.split('\n').map((line) => line.trim());
}

/** The next line of a header, or undefined at the end of the file. */
export async function headerLine(reader: Reader): Promise<string | undefined> {
  if (reader.position > MAX_TEXT_HEADER_BYTES) throw corrupt(reader.source.name, 'has a header that does not end');
  const line = await reader.line();
  if (/\r[^\r]/.test(line ?? ''))
    throw corrupt(reader.source.name, 'has header lines that end in CR alone', 'Save it with LF or CRLF.');
  return line;
}

/** A number, also where the writer's locale gave it a decimal comma. */
export const numberOf = (word: string): number => (word.trim() ? Number(word.replace(',', '.')) : NaN);

export const product = (numbers: number[]): number => numbers.reduce((a, b) => a * b, 1);

/** The names that a pattern such as `slice%03d.raw` gives, from `first` to `last`. */
export function numberedFiles(name: string, pattern: string, first: number, last: number, step: number): string[] {
  const length = Math.floor((last - first) / step) + 1;
  if (!(length > 0 && length <= MAX_DATA_FILES)) throw corrupt(name, `has an impossible range for ${quote(pattern)}`);
  return Array.from({ length }, (_, i) =>
    pattern.replace(/%(0?)(\d{0,2})(?:\.(\d))?[diu]/, (_, zero: string, width: string, digits = '0') =>
      String(first + i * step)
        .padStart(Number(digits), '0')
        .padStart(Number(width), zero || ' '),
    ),
  );
}

const LENGTHS: [RegExp, number][] = [
  [/^(mm|millimet(er|re)s?|\?*)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 10],
  [/^(m|met(er|re)s?)$/, 1000],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/, 1e-3],
  [/^(nm|nanomet(er|re)s?)$/, 1e-6],
];

/** Millimetres in a unit of length, which is itself millimetres if not given. Undefined for an unknown unit. */
export const millimetresIn = (unit = ''): number | undefined =>
  LENGTHS.find(([pattern]) => pattern.test(unit.trim().toLowerCase()))?.[1];
