// The library words its errors and warnings in English, with names and numbers filled in, and often in a worker. So each
// sentence is matched against the host's keys, whose placeholders stand for any text. What matches none stays English.
import type { Values } from './translate.js';

/** The texts that make `key` read as `text`, by the names of its placeholders. */
function valuesIn(text: string, key: string): Values | undefined {
  const [start, ...rest] = key.split(/\{(\w+)\}/);
  const values: Values = {};
  let at = text.startsWith(start) ? start.length : -1;
  for (let i = 0; i < rest.length && at >= 0; i += 2) {
    const after = rest[i + 1];
    const end = i + 2 < rest.length ? text.indexOf(after, at) : text.length - after.length;
    values[rest[i]] = text.slice(at, end);
    at = end >= at && text.startsWith(after, end) ? end + after.length : -1;
  }
  return at === text.length ? values : undefined;
}

const wordingOf = (key: string): string => key.replace(/\{\w+\}/g, '');

/** Where a sentence stays English, the host's summary for the message's code, if it gave one, goes first. */
export function translateMessage(
  message: string,
  code: unknown,
  keys: string[],
  t: (key: string, values?: Values) => string,
): string {
  let isWhole = true;

  function translate(text: string, isSentence: boolean): string {
    const fitting = keys.filter((key) => text.endsWith(key.slice(key.lastIndexOf('}') + 1)) && valuesIn(text, key));
    // The most specific key wins.
    for (const key of fitting.sort((a, b) => wordingOf(b).length - wordingOf(a).length)) {
      // A label such as "Remove {name}" must not pass for a sentence that starts with the same word.
      if (text.endsWith('.') && !/(\.|: \{\w+\})$/.test(key)) continue;
      const values = valuesIn(text, key)!;
      // Any value but a name may itself be a phrase, or another message.
      for (const [name, value] of Object.entries(values) as [string, string][]) {
        if (!/name|file/i.test(name) && value.includes(' ')) values[name] = translate(value, value.endsWith('.'));
      }
      return t(key, values);
    }
    // A file's name and a message about it, or a list of phrases.
    const [, first, joint, second] = (isSentence ? /^(.+?)(: )(.+)$/ : /^(.+?)(, )(.+)$/).exec(text) ?? [];
    if (joint) return translate(first, isSentence && first.includes(' ')) + joint + translate(second, isSentence);
    isWhole &&= !isSentence && !/( [a-z]+){2}/.test(text);
    return text;
  }

  const sentences = keys.includes(message) ? [message] : (message.match(/.+?([.?](?= )|$)/gs) ?? []);
  const text = sentences.map((sentence) => translate(sentence.trim(), true)).join(' ');
  return !isWhole && keys.includes(`[${code}]`) ? `${t(`[${code}]`)} ${text}` : text;
}
