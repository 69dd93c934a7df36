// What the text headers of NRRD and MetaImage share.
import type { Reader } from '../bytes/reader.js';
import { corrupt, quote } from '../errors.js';

export const MAX_TEXT_HEADER_BYTES = 2 ** 24;
const MAX_DATA_FILES = 2 ** 16;

/** The next line of a header, or undefined at the end of the file. */
export async function headerLine(reader: Reader): Promise<string | undefined> {
  if (reader.position > MAX_TEXT_HEADER_BYTES) throw corrupt(reader.source.name, 'has a header that does not end');
  const line = await reader.line();
  if (/\r[^\r]/.test(line ?? ''))
    throw corrupt(reader.source.name, 'has header lines that end in CR alone', 'Save it with LF or CRLF.');
  return line;
}

export const wordsOf = (text = ''): string[] => text.split(/\s+/).filter(Boolean);

/** A number, also where the writer's locale gave it a decimal comma. */
export const numberOf = (word: string): number => (word.trim() ? Number(word.replace(',', '.')) : NaN);

export const product = (numbers: number[]): number => numbers.reduce((a, b) => a * b, 1);

/** The remaining lines of the header, each a file's name. */
export async function listedFiles(reader: Reader): Promise<string[]> {
  const names: string[] = [];
  for (let line; (line = await headerLine(reader)) !== undefined;) if (line.trim()) names.push(line.trim());
  if (!names.length) throw corrupt(reader.source.name, 'has an empty list of data files');
  return names;
}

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
