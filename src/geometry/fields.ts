// Checks of the fields of a geometry or its options. Each returns a plain copy, or throws an error that names the field.
import { detailsOf, SkiagramError, withDetails, type ErrorDetails } from '../core/error.js';
import { isVec3, type Vec3 } from '../core/vec.js';

export type Vec2 = [number, number];

/** The most that DICOM's Rows and Columns can hold. */
const MAX_SIDE = 65535;

export function refuse(message: string, details: ErrorDetails = {}): never {
  throw withDetails(new SkiagramError('invalid-geometry', message), details);
}

/** The error, saying where it came from: a file's name, or a view's number. */
export const prefixError = (place: string | undefined, error: unknown): unknown =>
  place && error instanceof SkiagramError
    ? withDetails(new SkiagramError(error.code, `${place}: ${error.message}`), detailsOf(error))
    : error;

export function withErrorPrefix<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw prefixError(place, error);
  }
}

/** Reads one view or a list of them, and numbers the one that fails. */
export function eachView<T, Result>(views: T | T[], read: (view: T, index: number) => Result): Result[] {
  const list = Array.isArray(views) ? views : [views];
  if (!list.length) refuse('The list of views is empty.');
  return list.map((view, index) =>
    withErrorPrefix(list.length > 1 ? `View ${index + 1}` : '', () => read(view, index)),
  );
}

/** An array's or a typed array's elements; of anything else, none. */
export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<unknown>) : [];

export function fieldsOf<T>(name: string, value: T): T & Record<string, unknown> {
  if (typeof value !== 'object' || !value || Array.isArray(value)) refuse(`${name} must be an object.`);
  return value as T & Record<string, unknown>;
}

export const finite = (name: string, value: unknown): number =>
  Number.isFinite(value) ? (value as number) : refuse(`${name} must be a finite number.`);

export const positive = (name: string, value: unknown): number =>
  Number.isFinite(value) && (value as number) > 0 ? (value as number) : refuse(`${name} must be a positive number.`);

export const pixelCount = (name: string, value: unknown): number =>
  Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_SIDE
    ? (value as number)
    : refuse(`${name} must be a whole number of pixels, from 1 to ${MAX_SIDE}.`);

export const flag = (name: string, value: unknown): boolean =>
  value === undefined || typeof value === 'boolean' ? value === true : refuse(`${name} must be true or false.`);

export function vector(name: string, value: unknown): Vec3 {
  const list = listOf(value);
  // Adding 0 turns −0, which JSON cannot keep, into 0.
  return isVec3(list) ? [list[0] + 0, list[1] + 0, list[2] + 0] : refuse(`${name} must be 3 finite numbers.`);
}

export function pair(name: string, value: unknown): Vec2 {
  const list = listOf(value);
  return list.length === 2 && list.every(Number.isFinite)
    ? (list as Vec2)
    : refuse(`${name} must be 2 finite numbers.`);
}

/** A pixel's width and height, from one number or two. */
export function pixelSides(value: unknown): Vec2 {
  const list = typeof value === 'number' ? [value, value] : listOf(value);
  if (list.length !== 2) refuse('pixelSize must be a positive number, or two: horizontal, then vertical.');
  return [positive('pixelSize', list[0]), positive('pixelSize', list[1])];
}

/** A matrix, from its rows or from one list in row order. */
export function rowsOf(name: string, value: unknown, rows: number, columns: number): number[][] {
  const outer = listOf(value);
  const nested = outer.length === rows && outer.every((row) => listOf(row).length === columns);
  const all = nested ? outer.flatMap(listOf) : outer;
  if (all.length !== rows * columns || !all.every(Number.isFinite)) {
    refuse(`${name} must be ${rows} rows of ${columns} finite numbers.`);
  }
  return Array.from({ length: rows }, (_, row) => all.slice(row * columns, (row + 1) * columns) as number[]);
}
