import { refuse } from '../fields.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** White space includes every line ending and the byte-order mark. */
export const wordsOf = (text: string, separator = /\s+/): string[] => text.split(separator).filter(Boolean);

export const isNumber = (word: string): boolean => NUMBER.test(word) && Number.isFinite(Number(word));

export const numbersOf = (name: string, words: string[]): number[] =>
  words.map((word) =>
    isNumber(word) ? Number(word) : refuse(`${name} has ${JSON.stringify(word.slice(0, 24))} in place of a number.`),
  );

/** The rows of a table as NumPy and MATLAB save it: with spaces or commas, and comments after # or %. */
export const tableOf = (text: string): string[][] =>
  wordsOf(text, /[\r\n]+/)
    .map((line) => wordsOf(line.replace(/[#%].*/, ''), /[\s,]+/))
    .filter((row) => row.length > 0);

export const textOf = (name: string, value: unknown): string =>
  typeof value === 'string' ? value : refuse(`${name} must be given as text.`);
