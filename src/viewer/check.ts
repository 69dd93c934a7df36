// Checks of what the host page, a link or a file gives us.
import { refuseOption } from '../core/error.js';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A browser that lacks Object.hasOwn must get far enough to say that it is too old. */
export const hasOwn = (object: object, key: string): boolean => Object.prototype.hasOwnProperty.call(object, key);

export const isSameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
export const keepIfSame = <Value>(present: Value, next: Value): Value => (isSameJson(present, next) ? present : next);

export function oneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuseOption(`${name} must be one of: ${choices.join(', ')}.`);
}

export function parseJson(name: string, text: string): unknown {
  try {
    // This also drops a byte-order mark, which a template takes along when it includes a file.
    return JSON.parse(text.trim());
  } catch (error) {
    return refuseOption(`${name} is not valid JSON: ${(error as Error).message}`);
  }
}
