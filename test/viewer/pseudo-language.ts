import { collectStrings } from '../../build/strings/catalogue.js';
import { CHECKOUT } from '../package/program.js';

export const { labels, messages } = collectStrings(CHECKOUT);

/** Playwright leaves this zero-width space out of a control's name, so a test can still find the control in English. */
export const MARK = '\u200b';

const marked = (text) => text.replace(/\{\w+\}|[A-Za-z]+/g, (word) => (word[0] === '{' ? word : word + MARK));

/** The whole catalogue, with a mark after each word. */
export const PSEUDO_LANGUAGE = Object.fromEntries(
  Object.entries({ ...labels, ...messages }).map(([key, text]) => [
    key,
    typeof text === 'string' ? marked(text) : { one: marked(text.one), other: marked(text.other) },
  ]),
);

/** The words that did not come from the pseudo-language. */
export const englishIn = (text): string[] => text.match(/[A-Za-z]+(?![A-Za-z\u200b])/g) ?? [];
