import type { SkiagramError } from '../../core/error.js';
import { corrupt, cutShort, quote } from '../errors.js';

const [LINE_FEED, CARRIAGE_RETURN, SPACE, HASH, BACKSLASH] = [10, 13, 32, 35, 92];
const isBlank = (code: number): boolean => code <= SPACE || code === 0xa0 || code === 0xfeff;
const endsLine = (code: number): boolean => code === LINE_FEED || code === CARRIAGE_RETURN;

/** Reads a text word by word, without splitting it into lines, of which there may be millions. */
export class Words {
  constructor(
    private readonly name: string,
    private readonly text: string,
    private at = 0,
  ) {}

  /** The next word, or '' at the end of the text. */
  next(): string {
    const { text } = this;
    while (isBlank(text.charCodeAt(this.at))) this.at++;
    const start = this.at;
    while (this.at < text.length && !isBlank(text.charCodeAt(this.at))) this.at++;
    return text.slice(start, this.at);
  }

  /** The next word, or '' at the end of the line or at a comment. A backslash continues a line. */
  nextInLine(): string {
    for (let code; isBlank((code = this.text.charCodeAt(this.at))) && !endsLine(code);) this.at++;
    const code = this.text.charCodeAt(this.at);
    if (code === BACKSLASH) this.at++;
    return endsLine(code) || code === HASH ? '' : this.next();
  }

  skipLine(): void {
    while (this.at < this.text.length && !endsLine(this.text.charCodeAt(this.at))) this.at++;
  }

  /** A word as a number. Some exporters write their locale's decimal comma. */
  number(word = this.next()): number {
    if (!word) throw this.at < this.text.length ? this.fault('too few numbers') : cutShort(this.name);
    const value = word.includes(',') ? Number(word.replace(',', '.')) : Number(word);
    if (!Number.isFinite(value)) throw this.fault(`${quote(word)} in place of a number`);
    return value;
  }

  /** An error that tells what the file has in the present line. */
  fault(what: string): SkiagramError {
    let line = 1;
    for (let i = 0; i < this.at; i++) if (endsLine(this.text.charCodeAt(i)) && !this.text.startsWith('\r\n', i)) line++;
    return corrupt(this.name, `has ${what} in line ${line}`);
  }
}
