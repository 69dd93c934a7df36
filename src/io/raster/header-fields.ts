import { isNumber, parseCells, splitCells, splitWords } from '../../core/typed-numbers.js';
import type { Warning } from '../../volume/volume.js';
import { corrupt, quote } from '../errors.js';

const MAX_WARNINGS = 4;

/** A field's name as it is looked up: `space origin`, `Space_Origin` and `spaceorigin` are one. */
export const fieldKey = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

const spelling = (value: string): string =>
  splitWords(value.toLowerCase())
    .map((word) => (isNumber(word) ? Number(word) : word))
    .join(' ');
const isSame = (a: string, b: string): boolean => spelling(a) === spelling(b);

/** The fields of a text header. Each is read in full, or refused, or warned of. */
export class HeaderFields {
  readonly warnings: Warning[] = [];
  private readonly values = new Map<string, string>();

  constructor(readonly fileName: string) {}

  /** Of two values for one field, the later holds. A comment after the value is dropped, but a file's name may have a #. */
  set(name: string, text: string): void {
    const value = (/file$/i.test(name) ? text : text.replace(/#.*/, '').trim()).replace(/^"([^"]*)"$/, '$1');
    const before = this.get(name);
    if (before && !isSame(before, value)) this.warnUnread(`gives its ${name} twice. ${quote(before)} is not used`);
    this.values.set(fieldKey(name), value);
  }

  /** Undefined if the field is missing or empty. */
  get(name: string): string | undefined {
    return this.values.get(fieldKey(name)) || undefined;
  }

  require(name: string): string {
    const value = this.get(name);
    if (!value) throw corrupt(this.fileName, `has no "${name}" in its header`);
    return value;
  }

  warnUnread(cause: string): void {
    if (this.warnings.length >= MAX_WARNINGS) return;
    this.warnings.push({ code: 'unread-field', message: `${this.fileName} ${cause}.` });
  }

  refuse(name: string, expected: string, value = this.get(name) ?? ''): never {
    const hint = /\d,\d/.test(value) ? ', with a point for decimals' : '';
    throw corrupt(this.fileName, `has ${quote(value)} in its ${name}`, `That must be ${expected}${hint}.`);
  }

  /** As many numbers as one of `counts` says, from the field or from `text`, a part of it. `nan` is a number. */
  numbers(name: string, counts: number[], text = this.get(name)): number[] | undefined {
    if (text === undefined) return undefined;
    const list = text.replace(/[()[\]]/g, ' ');
    for (const count of counts) {
      const cells = splitCells(list, count);
      const values = parseCells(cells);
      const isRead = (cell: string, i: number): boolean => !Number.isNaN(values[i]) || /^[+-]?nan$/i.test(cell);
      if (cells.length === count && cells.every(isRead)) return values;
    }
    return this.refuse(name, counts[0] === 1 ? 'a number' : `${counts[0]} numbers`, text);
  }

  number(name: string): number | undefined {
    return this.numbers(name, [1])?.[0];
  }
}
