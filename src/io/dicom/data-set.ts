// From the bytes of a DICOM file to its attributes: PS3.10 section 7, and PS3.5 section 7.
import type { DataSet } from 'dicom-parser';
import { SkiagramError } from '../../core/error.js';
import type { Assets } from '../loader/assets.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, hasMagic, textOf, viewOf, type Source } from '../bytes/source.js';
import { network, reasonOf } from '../errors.js';
import { readElements, tagAt, UNDEFINED_LENGTH, type Elements, type ElementEncoding, type Parser } from './elements.js';

export interface PixelData {
  /** The file, or what it inflates to. */
  source: Source;
  offset: number;
  /** Undefined for compressed frames, which come in fragments. */
  length?: number;
  isFloat: boolean;
  /** Whether it is stored as 16-bit words, which big-endian files swap whatever a pixel's size. */
  isWords: boolean;
}

export interface ParsedFile {
  meta: DataSet;
  /** The attributes before the pixels, or as many as could be read. */
  attributes: DataSet;
  syntax: string;
  isBigEndian: boolean;
  pixels?: PixelData;
  isDamaged: boolean;
}

const DEFLATED = '1.2.840.10008.1.2.1.99';
const PIXEL_TAGS = [0x7fe00008, 0x7fe00009, 0x7fe00010];
const MAX_HEADER_BYTES = 2 ** 26;

let loading: Promise<Parser> | undefined;

function loadParser(url: string): Promise<Parser> {
  return (loading ??= import(/* @vite-ignore */ url).then(
    (module) => module.default,
    (error) => Promise.reject(network(url, `did not load (${reasonOf(error)})`, 'Check that it is served.')),
  ));
}

/** From the first attribute itself, since files without a meta header do not say, and some that do are wrong. */
function encodingAt(bytes: Uint8Array, at: number): ElementEncoding {
  const isExplicit = /^[A-Z]{2}$/.test(String.fromCharCode(bytes[at + 4], bytes[at + 5]));
  return { isExplicit, isBigEndian: bytes[at] === 0 && bytes[at + 1] > 0 };
}

/** Reads more of the file only while the attributes go on, so that a look at a large file stays cheap. */
async function scan(
  parser: Parser,
  reader: Reader,
  start: number,
  encoding: ElementEncoding,
  ends: (tag: number) => boolean,
): Promise<Elements> {
  for (let wanted = start + 2048; ;) {
    const bytes = await reader.peek(wanted);
    const result = readElements(parser, bytes, start, encoding, ends);
    if ((result.stop ?? Infinity) + 12 <= bytes.length || bytes.length < wanted) return result;
    if (bytes.length >= MAX_HEADER_BYTES) return { ...result, isWhole: false };
    wanted = 2 * bytes.length;
  }
}

async function parseBody(
  parser: Parser,
  reader: Reader,
  start: number,
  readsAll: boolean,
): Promise<Omit<ParsedFile, 'meta' | 'syntax'>> {
  const encoding = encodingAt(await reader.peek(start + 8), start);
  const { isExplicit, isBigEndian } = encoding;
  // An object without Rows by the end of group 0028 has no pixels, and a structure set's contours can be long.
  let [hasRows, previous] = [false, -1];
  function ends(tag: number): boolean {
    hasRows ||= tag === 0x00280010;
    // A run of zeros would read as one empty attribute after another.
    const isStuck = tag === 0 && previous === 0;
    previous = tag;
    return isStuck || PIXEL_TAGS.includes(tag) || (!readsAll && !hasRows && tag >>> 28 === 3);
  }
  const { set: attributes, stop, isWhole } = await scan(parser, reader, start, encoding, ends);
  const bytes = attributes.byteArray;
  const view = viewOf(bytes);
  const offset = (stop ?? Infinity) + (isExplicit ? 12 : 8);
  if (offset > bytes.length) return { attributes, isBigEndian, isDamaged: !isWhole || stop !== undefined };
  const tag = tagAt(view, stop!, isBigEndian);
  if (!PIXEL_TAGS.includes(tag)) return { attributes, isBigEndian, isDamaged: tag === 0 };
  const length = view.getUint32(offset - 4, !isBigEndian);
  const pixels = {
    source: reader.source,
    offset,
    length: length === UNDEFINED_LENGTH ? undefined : length,
    isFloat: tag !== 0x7fe00010,
    isWords: hasMagic(bytes, 'OW', stop! + 4),
  };
  return { attributes, isBigEndian, pixels, isDamaged: false };
}

/** The bytes of an attribute's value. By default no more than a name or a list of numbers needs. */
export function bytesOf(set: DataSet | undefined, tag: string, limit = 1024): Uint8Array | undefined {
  const element = set?.elements[tag];
  return element?.length
    ? set!.byteArray.subarray(element.dataOffset, element.dataOffset + Math.min(element.length, limit))
    : undefined;
}

/** An attribute of plain ASCII, such as a code, a UID or a decimal string. */
export function stringOf(set: DataSet | undefined, tag: string): string {
  const bytes = bytesOf(set, tag);
  return bytes
    ? textOf(bytes)
        .replace(/\p{Cc}/gu, '')
        .trim()
    : '';
}

/** Unless it `readsAll`, it stops before the radiotherapy groups of a file that has no pixels. */
export async function parseFile(reader: Reader, assets: Assets, readsAll = false): Promise<ParsedFile> {
  const parser = await loadParser(assets.dicomParser);
  const head = await reader.peek(140);
  const start = hasMagic(head, 'DICM', 128) ? 132 : hasMagic(head, 'DICM') ? 4 : 0;
  const { set: meta, stop } = await scan(parser, reader, start, encodingAt(head, start), (tag) => tag >>> 16 !== 2);
  const syntax = stringOf(meta, 'x00020010');
  const damaged = { meta, attributes: meta, syntax, isBigEndian: false, isDamaged: true };
  if (stop === undefined) return damaged;
  if (syntax !== DEFLATED) return { meta, syntax, ...(await parseBody(parser, reader, stop, readsAll)) };
  try {
    const body = inflated(after(reader.source, stop), 'deflate-raw');
    return { meta, syntax, ...(await withReader(body, true, (inner) => parseBody(parser, inner, 0, readsAll))) };
  } catch (error) {
    if (error instanceof SkiagramError && error.code === 'corrupt-file') return damaged;
    throw error;
  }
}
