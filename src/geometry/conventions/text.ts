import { isNumber, splitWords } from '../../core/typed-numbers.js';
import { refuse } from '../fields.js';

export const parseNumbers = (name: string, words: string[]): number[] =>
  words.map((word) =>
    isNumber(word) ? Number(word) : refuse(`${name} has ${JSON.stringify(word.slice(0, 24))} in place of a number.`),
  );

/** The rows of a table as NumPy and MATLAB save it: with spaces or commas, and comments after # or %. */
export const splitTable = (text: string): string[][] =>
  splitWords(text, /[\r\n]+/)
    .map((line) => splitWords(line.replace(/[#%].*/, ''), /[\s,]+/))
    .filter((row) => row.length > 0);

export const requireText = (name: string, value: unknown): string =>
  typeof value === 'string' ? value : refuse(`${name} must be given as text.`);
