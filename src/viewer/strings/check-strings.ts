import { refuseOption } from '../../core/error.js';
import { isRecord } from '../check.js';
import type { ViewerStrings } from './translate.js';

const placeholdersOf = (text: string): string[] => text.match(/\{\w+\}/g) ?? [];

/** A replacement that dropped a placeholder would hide a file's name or a length, and one that added any shows braces. */
function checkReplacement(key: string, replacement: unknown): void {
  const where = `strings[${JSON.stringify(key)}]`;
  const wanted = placeholdersOf(key);
  // A decoder leaves this for each byte that it cannot read. Such a key would never match, without a word.
  if (JSON.stringify([key, replacement]).includes('\ufffd'))
    refuseOption(`${where} has a damaged character. Save the texts as UTF-8.`);
  const isPlural = isRecord(replacement) && 'other' in replacement && wanted.includes('{count}');
  for (const [form, text] of Object.entries(isPlural ? replacement : { other: replacement })) {
    if (typeof text !== 'string' || !text.trim() || !/^(zero|one|two|few|many|other)$/.test(form))
      refuseOption(`${where} must be text, or where it has a count, plural forms such as { one, other }.`);
    const given = placeholdersOf(text);
    // "One body" needs no number.
    if (
      given.some((name) => !wanted.includes(name)) ||
      wanted.some((name) => !given.includes(name) && (form === 'other' || name !== '{count}'))
    )
      refuseOption(`${where} must have the same placeholders as its key.`);
  }
}

/** A copy, without the blanks that translation tools write for what is still to do. Undefined if nothing is left. */
export function checkStrings(value: unknown): ViewerStrings | undefined {
  if (typeof value === 'string') {
    if (!value.trim()) return undefined;
    refuseOption('strings must be an object, or as an attribute its JSON with nothing before the first brace.');
  }
  if (!isRecord(value) || Symbol.iterator in value)
    refuseOption('strings must be an object of replacements by English text.');
  const entries = Object.entries(value).filter(([, text]) => String(text ?? '').trim());
  for (const entry of entries) checkReplacement(...entry);
  // Unlike structuredClone, this takes a framework's proxies.
  return entries.length ? JSON.parse(JSON.stringify(Object.fromEntries(entries))) : undefined;
}
