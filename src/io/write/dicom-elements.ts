// Data elements in explicit VR, little endian (PS3.5, sections 6.2 and 7.1.2).
import { integers, join, utf8, type Bytes } from './image.js';

const LONG_FORM = ['OB', 'OW', 'SQ', 'UC', 'UR', 'UT'];

const tagOf = (tag: number): Bytes => integers(2, 'little', [tag >>> 16, tag & 0xffff]);

export function element(tag: number, vr: string, value: Uint8Array | string = ''): Bytes {
  const bytes = typeof value === 'string' ? utf8(value) : value;
  const padding = bytes.length % 2 ? [vr === 'UI' || vr === 'OB' ? 0 : 0x20] : [];
  const length = bytes.length + padding.length;
  const size = LONG_FORM.includes(vr) ? integers(2, 'little', [0, length, length >>> 16]) : shorts(length);
  return join([tagOf(tag), utf8(vr), size, bytes, Uint8Array.from(padding)]);
}

export const shorts = (...values: number[]): Bytes => integers(2, 'little', values);

/** The elements in the order of their tags, which DICOM requires. */
export function encodeDataSet(elements: Bytes[]): Bytes {
  const order = ([a, b, c, d]: Bytes): number => (a + 256 * b) * 0x10000 + c + 256 * d;
  return join([...elements].sort((first, second) => order(first) - order(second)));
}

/** Each item is a list of elements. */
export function sequence(tag: number, ...items: Bytes[][]): Bytes {
  const parts = items
    .map(encodeDataSet)
    .flatMap((item) => [tagOf(0xfffee000), integers(4, 'little', [item.length]), item]);
  return element(tag, 'SQ', join(parts));
}

/** Nine digits, a sign, a point and an exponent fit the 16 characters of a decimal string. */
export const decimals = (...values: number[]): string =>
  values.map((value) => Number(Number(value.toFixed(9)).toPrecision(9))).join('\\');

/** One value of at most 64 bytes: a backslash would start a second, and an escape another character set. */
export function shortText(text = ''): string {
  const characters = [...text.slice(0, 256).replace(/[\p{Cc}\p{Cs}\\]/gu, ' ')].slice(0, 64);
  while (utf8(characters.join('')).length > 64) characters.pop();
  return characters.join('').trim();
}

/** A name has up to three groups, of up to five parts each. */
export const personName = (name = ''): string =>
  name
    .split('=', 3)
    .map((group) => shortText(group.split('^', 5).join('^')))
    .join('=');

export const validUid = (uid = ''): string | undefined => (/^[\d.]{1,64}$/.test(uid) ? uid : undefined);

/** A UID from a random UUID, which needs no registered root (PS3.5, B.2). */
export function newUid(bytes: Uint8Array = crypto.getRandomValues(new Uint8Array(16))): string {
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return `2.25.${bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n)}`;
}
