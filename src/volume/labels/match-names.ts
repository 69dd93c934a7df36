import { refuseOption } from '../../core/error.js';
import type { Labels, Structure, StructureKey } from './labels.js';
import type { LabelNames } from './name-table.js';

/** A name without regard to case, and to whether spaces, underscores or hyphens part its words. */
export const plainName = (name: string): string =>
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

function checkKeys(option: string, keys: StructureKey[]): void {
  if (!Array.isArray(keys)) refuseOption(`${option} must be a list of label numbers or names.`);
  for (const key of keys) {
    if (typeof key !== 'string' && !(Number.isInteger(key) && key > 0)) {
      refuseOption(`${option} has ${key}, but labels count from 1.`);
    }
  }
}

/** The labels of a map that these keys stand for. `option` is the list's name, for messages. */
export function resolveLabels(option: string, keys: StructureKey[], names?: LabelNames): Set<number> {
  checkKeys(option, keys);
  const ids = keys.flatMap((key) => {
    if (typeof key !== 'string') return key;
    if (!names) refuseOption(`${option} has the name "${key}", but names is not given.`);
    const found = Object.entries(names).filter(([, name]) => matches(plainName(name), plainName(key)));
    return found.length
      ? found.map(([id]) => Number(id))
      : refuseOption(`${option} has "${key}", which is not in names.`);
  });
  return new Set(ids);
}

const NAMES_SHOWN = 8;

/**
 * The structures that these keys stand for. A name that is spelled exactly means only that, since `PTV_1`, `PTV-1` and
 * `PTV*` can be three structures. As in a label map, a number that is not present stands for nothing.
 */
export function findStructures(option: string, keys: StructureKey[], { structures }: Labels): Structure[] {
  checkKeys(option, keys);
  const found = keys.flatMap((key) => {
    const exact = structures.filter(({ id, name }) => id === key || name === key);
    if (exact.length || typeof key !== 'string') return exact;
    const alike = structures.filter(({ name }) => matches(plainName(name), plainName(key)));
    if (alike.length) return alike;
    const names = structures.slice(0, NAMES_SHOWN).map(({ name }) => `"${name}"`);
    if (structures.length > NAMES_SHOWN) names.push('…');
    return refuseOption(`${option} has "${key}", which is not among the structures: ${names.join(', ') || 'none'}.`);
  });
  return [...new Set(found)];
}
