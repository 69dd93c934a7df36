// Specific Character Set: DICOM PS3.3 section C.12.1.1.2, and PS3.5 section 6.1.
import type { DataSet } from 'dicom-parser';
import { textOf } from '../bytes/source.js';
import { clean } from '../errors.js';
import { bytesOf, stringOf } from './data-set.js';

// By ISO-IR number: the encoding, and the escape sequence that switches to it.
// prettier-ignore
const SETS: Record<string, [encoding: string, escape?: string]> = {
  100: ['latin1', '-A'], 101: ['iso-8859-2', '-B'], 109: ['iso-8859-3', '-C'], 110: ['iso-8859-4', '-D'],
  144: ['iso-8859-5', '-L'], 127: ['iso-8859-6', '-G'], 126: ['iso-8859-7', '-F'], 138: ['iso-8859-8', '-H'],
  148: ['iso-8859-9', '-M'], 203: ['iso-8859-15', '-b'], 166: ['windows-874', '-T'], 13: ['shift_jis', ')I'],
  87: ['euc-jp', '$B'], 159: ['euc-jp', '$(D'], 149: ['euc-kr', '$)C'], 58: ['gbk', '$)A'], 192: ['utf-8'],
};
const ESCAPE = 0x1b;

function decode(bytes: Uint8Array, encoding?: string): string {
  try {
    return encoding ? new TextDecoder(encoding).decode(bytes) : textOf(bytes);
  } catch {
    // Node may be built without the rarer encodings.
    return textOf(bytes);
  }
}

/** The two kanji sets come as pairs of 7-bit bytes. EUC-JP is the same with the top bits set. */
function toEuc(run: Uint8Array, escape: string): Uint8Array {
  if (escape !== '$B' && escape !== '$(D') return run;
  return Uint8Array.from(
    [...run].flatMap((byte, i) => (escape === '$(D' && i % 2 === 0 ? [0x8f, byte | 128] : [byte | 128])),
  );
}

/** A name or description as one line of text. `item` is `file` itself, or an item of one of its sequences. */
export function textIn(file: DataSet, item: DataSet | undefined, tag: string): string {
  const bytes = bytesOf(item, tag);
  if (!bytes) return '';
  if (bytes.every((byte) => byte < 128 && byte !== ESCAPE)) return clean(textOf(bytes));
  const term = stringOf(file, 'x00080005').split('\\').find(Boolean) ?? '';
  const initial = /^GB/.test(term) ? 'gb18030' : SETS[/\d*$/.exec(term.trim())![0]]?.[0];
  let [text, escape, start] = ['', '', 0];
  for (;;) {
    const end = bytes.indexOf(ESCAPE, start);
    const encoding = Object.values(SETS).find((set) => set[1] === escape)?.[0] ?? initial;
    text += decode(toEuc(bytes.subarray(start, end < 0 ? undefined : end), escape), encoding);
    if (end < 0) return clean(text);
    escape = /^[ -/]*[0-~]?/.exec(String.fromCharCode(...bytes.subarray(end + 1, end + 4)))![0];
    start = end + 1 + escape.length;
  }
}
