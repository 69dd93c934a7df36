// The elements of a data set, and its sequences: PS3.5, section 7. dicom-parser's own walk gives up at the first fault
// in any sequence, leaves UN sequences shut, and predates the 64-bit VRs; so only its DataSet is used, for the values.
import type { DataSet, Element } from 'dicom-parser';
import { viewOf } from '../bytes/source.js';

export type Parser = typeof import('dicom-parser');

export interface ElementEncoding {
  isExplicit: boolean;
  isBigEndian: boolean;
}

export interface Elements {
  set: DataSet;
  /** Where the first element that was not wanted starts. Undefined if the bytes ran out or were damaged before it. */
  stop?: number;
  isWhole: boolean;
}

export const UNDEFINED_LENGTH = 0xffffffff;
const [ITEM, ITEM_END, SEQUENCE_END] = [0xfffee000, 0xfffee00d, 0xfffee0dd];
const SHORT_VRS = new Set('AE AS AT CS DA DS DT FD FL IS LO LT PN SH SL SS ST TM UI UL US'.split(' '));
const LONG_VRS = new Set('OB OD OF OL OV OW SQ SV UC UN UR UT UV'.split(' '));
const MAX_DEPTH = 32;

export const tagAt = (view: DataView, at: number, isBigEndian: boolean): number =>
  view.getUint16(at, !isBigEndian) * 0x10000 + view.getUint16(at + 2, !isBigEndian);

const keyOf = (tag: number): string => `x${tag.toString(16).padStart(8, '0')}`;

/** Reads elements from `start` up to the first whose tag `ends` accepts. */
export function readElements(
  parser: Parser,
  bytes: Uint8Array,
  start: number,
  encoding: ElementEncoding,
  ends: (tag: number) => boolean,
): Elements {
  const view = viewOf(bytes);
  const vrAt = (at: number): string => String.fromCharCode(bytes[at + 4], bytes[at + 5]);
  const hasVr = (at: number): boolean => SHORT_VRS.has(vrAt(at)) || LONG_VRS.has(vrAt(at));
  let at = start;

  function newSet({ isBigEndian }: ElementEncoding): DataSet {
    const numbers = isBigEndian ? parser.bigEndianByteArrayParser : parser.littleEndianByteArrayParser;
    return new (parser as unknown as { DataSet: new (...args: unknown[]) => DataSet }).DataSet(numbers, bytes, {});
  }

  /** Where a value of this length ends, which must be within what holds it. */
  function endOf(length: number, limit: number): number {
    if (length === UNDEFINED_LENGTH) return limit;
    if (at + length > limit) throw new RangeError('A value is too long.');
    return at + length;
  }

  function readItems(sequence: Element, outer: ElementEncoding, end: number, depth: number): Element[] {
    if (depth > MAX_DEPTH) throw new RangeError('Sequences are nested too deeply.');
    // A sequence that was stored as UN is little-endian whatever the file is: section 6.2.2.
    const isBigEndian = outer.isBigEndian && sequence.vr !== 'UN';
    const items: Element[] = [];
    while (at < end || sequence.hadUndefinedLength) {
      const [tag, length] = [tagAt(view, at, isBigEndian), view.getUint32(at + 4, !isBigEndian)];
      at += 8;
      if (tag === SEQUENCE_END) break;
      if (tag !== ITEM) throw new RangeError('A sequence holds something other than items.');
      const itemEnd = endOf(length, end);
      // Writers copy items from implicit files into explicit ones as they are, so each item must speak for itself.
      const inner = { isExplicit: outer.isExplicit && hasVr(at), isBigEndian };
      const dataSet = newSet(inner);
      items.push({ tag: keyOf(ITEM), length, dataOffset: at, dataSet });
      while (at < itemEnd && tagAt(view, at, isBigEndian) !== ITEM_END) readElement(dataSet, inner, itemEnd, depth + 1);
      at = length === UNDEFINED_LENGTH ? at + 8 : itemEnd;
    }
    return items;
  }

  /** Goes past a value of undefined length without reading it: to a delimiter that a later element follows. */
  function skipToDelimiter(tag: number, { isExplicit, isBigEndian }: ElementEncoding, limit: number): void {
    for (; at + 8 <= limit; at++) {
      if (tagAt(view, at, isBigEndian) !== SEQUENCE_END) continue;
      const next = at + 8 < limit ? tagAt(view, at + 8, isBigEndian) : ITEM_END;
      const isNext = next >= ITEM_END ? tag >>> 16 === 0x7fe0 : next > tag && (!isExplicit || hasVr(at + 8));
      if (isNext || at + 8 === limit) return void (at += 8);
    }
    throw new RangeError('A value has no end.');
  }

  function readElement(set: DataSet, encoding: ElementEncoding, limit: number, depth: number): void {
    const { isExplicit, isBigEndian } = encoding;
    const tag = tagAt(view, at, isBigEndian);
    const vr = isExplicit ? vrAt(at) : undefined;
    const isShort = isExplicit && !LONG_VRS.has(vr!);
    const dataOffset = at + (isExplicit && !isShort ? 12 : 8);
    const length = isShort ? view.getUint16(at + 6, !isBigEndian) : view.getUint32(dataOffset - 4, !isBigEndian);
    const hadUndefinedLength = length === UNDEFINED_LENGTH;
    const element: Element = { tag: keyOf(tag), vr, length, dataOffset, hadUndefinedLength };
    at = dataOffset;
    const end = endOf(length, limit);
    const isUntyped = (!vr || vr === 'UN') && tag >>> 16 !== 0x7fe0;
    const isSequence =
      vr === 'SQ' || (isUntyped && (hadUndefinedLength || (length >= 8 && tagAt(view, at, false) === ITEM)));
    try {
      if (isSequence) element.items = readItems(element, encoding, end, depth);
    } catch (error) {
      // What a vendor keeps for itself is not needed, so a fault in it does no harm.
      if (!(tag & 0x10000)) throw error;
      at = dataOffset;
    }
    if (!hadUndefinedLength) at = end;
    else {
      if (!element.items) skipToDelimiter(tag, encoding, limit);
      element.length = at - dataOffset;
    }
    set.elements[element.tag] = element;
  }

  const set = newSet(encoding);
  try {
    while (at < bytes.length) {
      if (ends(tagAt(view, at, encoding.isBigEndian))) return { set, stop: at, isWhole: true };
      readElement(set, encoding, bytes.length, 0);
    }
    return { set, isWhole: at === bytes.length };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { set, isWhole: false };
  }
}
