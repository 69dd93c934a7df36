import { refuseOption } from '../../core/error.js';
import type { LabelNames } from './name-table.js';

const plain = (name: string): string =>
  String(name)
    .toLowerCase()
    .replace(/[\s_-]+/g, ' ')
    .trim();

function matches(name: string, pattern: string): boolean {
  const [head, ...parts] = pattern.split('*');
  const tail = parts.pop();
  if (tail === undefined) return name === head;
  let at = head.length;
  for (const part of parts) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(head) && name.slice(at).endsWith(tail);
}

/** The labels that a list of numbers, names and patterns stands for. `option` is the list's name, for messages. */
export function resolveLabels(option: string, list: (number | string)[], names?: LabelNames): Set<number> {
  if (!Array.isArray(list)) refuseOption(`${option} must be a list of label numbers or names.`);
  const ids = list.flatMap((item) => {
    if (typeof item !== 'string') {
      return Number.isInteger(item) && item > 0
        ? item
        : refuseOption(`${option} has ${item}, but labels count from 1.`);
    }
    if (!names) refuseOption(`${option} has the name "${item}", but names is not given.`);
    const found = Object.entries(names).filter(([, name]) => matches(plain(name), plain(item)));
    return found.length
      ? found.map(([id]) => Number(id))
      : refuseOption(`${option} has "${item}", which is not in names.`);
  });
  return new Set(ids);
}
