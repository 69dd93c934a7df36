import { parseArgs } from 'node:util';
import { isNumber } from '../core/typed-numbers.js';

/** A mistake in the command itself, as against in a file. */
export class UsageError extends Error {}

/** How an option's text is read. `read` gives undefined for text that is not what is `expected`. */
export interface ValueParser<T> {
  label: string;
  expected: string;
  read(text: string, before?: T): T | undefined;
}

/** One without a kind is a switch. */
export interface Option<T = unknown> {
  help: string;
  kind?: ValueParser<T>;
  short?: string;
}

export interface Command {
  name: string;
  usage: string;
  summary: string;
  /** By name in camel case: `pixelSize` is `--pixel-size`. */
  options: Record<string, Option>;
}

export type Arguments<C extends Command> = { inputs: string[] } & {
  [Name in keyof C['options']]?: C['options'][Name] extends { kind: ValueParser<infer T> } ? T : true;
};

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export const text = (label: string): ValueParser<string> => ({
  label,
  expected: 'a value',
  read: (word) => word || undefined,
});

export const repeated = <T>(kind: ValueParser<T>): ValueParser<T[]> => ({
  ...kind,
  read(word, before = []) {
    const value = kind.read(word);
    return value === undefined ? undefined : [...before, value];
  },
});

export const choice = <T extends string>(label: string, choices: readonly T[]): ValueParser<T> => ({
  label,
  expected: `one of ${choices.join(', ')}`,
  read: (word) => choices.find((each) => each.toLowerCase() === word.toLowerCase()),
});

export const edgeSides: ValueParser<[string, string]> = {
  label: 'RIGHT,BOTTOM',
  expected: 'two sides of the patient, such as L,F',
  read: (word) =>
    /^([LRAPHF]{1,3})[,\\]([LRAPHF]{1,3})$/.exec(word.toUpperCase())?.slice(1) as [string, string] | undefined,
};

export const number = (
  label: string,
  expected = 'a number',
  allows: (value: number) => boolean = () => true,
): ValueParser<number> => ({
  label,
  expected,
  read: (word) => (isNumber(word) && allows(Number(word)) ? Number(word) : undefined),
});

export const integer = (least: number, most: number): ValueParser<number> =>
  number('N', `a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);

/** Numbers with commas between them. */
export const numbers = <T extends number[]>(label: string, counts: number[], each = number('')): ValueParser<T> => ({
  label,
  expected: `${label}, each ${each.expected}`,
  read(word) {
    const values = word
      .trim()
      .split(/\s*,\s*|\s+/)
      .map((part) => each.read(part));
    return counts.includes(values.length) && !values.includes(undefined) ? (values as T) : undefined;
  },
});

export function parseCommand<C extends Command>({ name: command, options }: C, args: string[]): Arguments<C> {
  const names = new Map(Object.keys(options).map((name) => [flagOf(name).slice(2), name]));
  const config = [...names].map(([flag, name]) => {
    const { kind, short } = options[name];
    return [flag, { type: kind ? 'string' : 'boolean', ...(short && { short }) }];
  });
  // Strict parsing would refuse a negative angle, as in --primary -30.
  const { tokens, positionals } = parseArgs({ args, options: Object.fromEntries(config), strict: false, tokens: true });
  const values: Record<string, unknown> = { inputs: positionals };
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    const name = names.get(token.name);
    if (!name) throw new UsageError(`${rawName} is not an option of ${command}: see skiagram ${command} --help.`);
    const { kind } = options[name];
    if (!kind && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    const isMissing = value === undefined || (!inlineValue && value.startsWith('--'));
    values[name] = kind ? (isMissing ? undefined : kind.read(value, values[name])) : true;
    if (values[name] === undefined) throw new UsageError(`${rawName} needs ${kind!.expected}.`);
  }
  if (!positionals.length) throw new UsageError(`${command} needs an INPUT: a file, folder, zip or URL.`);
  return values as Arguments<C>;
}

/** Refuses a command that has options of more than one group. */
export function exclusive<T extends object>(values: T, ...groups: (keyof T & string)[][]): void {
  const [a, b] = groups.flatMap((group) => group.find((name) => values[name] !== undefined) ?? []);
  if (b) throw new UsageError(`${flagOf(a)} and ${flagOf(b)} cannot be used together.`);
}
