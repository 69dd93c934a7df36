// Results go to standard output. Progress, warnings and errors go to standard error.
import { SkiagramError } from '../core/error.js';
import type { Progress } from '../core/progress.js';
import { flagOf } from './arguments.js';

const CLEAR_LINE = '\r\x1b[K';
let shown = '';

/** Text from a file or a server must not reach the terminal as a control sequence. */
const stripControls = (line: string): string => line.replace(/\p{Cc}+/gu, ' ');

function clearProgress(): void {
  if (shown) process.stderr.write(CLEAR_LINE);
  shown = '';
}

/** Shows progress on one line of a terminal, and nowhere else. */
export const progressLine =
  (quiet?: boolean) =>
  ({ stage, fraction }: Progress): void => {
    const line = `${stage}…${fraction === undefined ? '' : ` ${Math.floor(100 * fraction)}%`}`;
    if (quiet || !process.stderr.isTTY || process.env.TERM === 'dumb' || line === shown) return;
    shown = line;
    process.stderr.write(CLEAR_LINE + line);
  };

function write(stream: NodeJS.WriteStream, lines: string[]): void {
  clearProgress();
  stream.write(lines.map((line) => `${stripControls(line)}\n`).join(''));
}

export const print = (...lines: string[]): void => write(process.stdout, lines);

export const warn = (message: string): void => write(process.stderr, [`skiagram: warning: ${message}`]);

/** The library's advice names its options; here they are flags. */
function advise({ code, message, series, plans }: SkiagramError): string {
  if (plans) {
    const list = plans.map(({ uid, label, file }) => `${uid} (${label || file})`);
    return `The input holds several plans. Choose one with --plan: ${list.join('; ')}`;
  }
  if (code === 'ambiguous-series') {
    const list = series?.map(({ uid, description, slices }) => `${uid} (${description}, ${slices} slices)`);
    return `The input holds several series. Choose one with --series: ${list?.join('; ')}`;
  }
  return message.replace(/(?<=: give )\w+( and \w+)?(?=\.$)/, (names) =>
    names.split(' and ').map(flagOf).join(' and '),
  );
}

export function printFailure(error: unknown): void {
  const message = error instanceof SkiagramError ? advise(error) : error instanceof Error ? error.message : error;
  write(process.stderr, [`skiagram: ${message}`]);
}

/** Node's "ENOENT: no such file or directory, open 'x'", as a sentence about the path that the user gave. */
export function fileError(path: string, action: 'read' | 'written', error: unknown): Error {
  const { message } = error as Error;
  return new Error(`${path} cannot be ${action}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}.`);
}

export function columns(rows: string[][]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}
