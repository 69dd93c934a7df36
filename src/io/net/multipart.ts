// The multipart/related body in which DICOMweb sends a series: RFC 2046, section 5.1.1.
import { hasMagic, partOf, type Ranges, type Source } from '../bytes/source.js';
import { corrupt } from '../errors.js';

const WINDOW_BYTES = 2 ** 20;
const MAX_PART_HEADER_BYTES = 8192;

/** Horspool's search, which looks at about one byte in every `needle.length`. */
async function findAll(body: Ranges, needle: string): Promise<number[]> {
  const last = needle.length - 1;
  const jumps = new Int32Array(256).fill(needle.length);
  for (let i = 0; i < last; i++) jumps[needle.charCodeAt(i)] = last - i;
  const found: number[] = [];
  for (let start = 0; ; start += WINDOW_BYTES) {
    const window = await body.read(start, start + WINDOW_BYTES + last);
    for (let at = 0; at + last < window.length; at += jumps[window[at + last]]) {
      if (hasMagic(window, needle, at)) found.push(start + at);
    }
    if (window.length <= WINDOW_BYTES) return found;
  }
}

/** A static host serves a saved answer as plain bytes, with no content type that says what it is. */
export const startsAsMultipart = async (body: Ranges): Promise<boolean> =>
  /^\s*--\S+ *\r\ncontent-[a-z-]+:/i.test(String.fromCharCode(...(await body.read(0, 256))));

/** The body's parts, each a file. */
export async function splitMultipart(name: string, contentType: string, body: Ranges): Promise<Source[]> {
  const text = async (start: number, end: number): Promise<string> =>
    String.fromCharCode(...(await body.read(start, end)));
  const opening = await text(0, 256);
  const [, quoted, bare] = /boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(contentType) ?? [];
  const boundary = quoted ?? bare ?? /^\s*--(\S+)/.exec(opening)?.[1];
  if (!boundary) throw corrupt(name, 'is a multipart answer without a boundary');

  const delimiter = `\r\n--${boundary}`;
  // The first boundary needs no line break before it.
  const boundaries = [...(opening.startsWith(`--${boundary}`) ? [-2] : []), ...(await findAll(body, delimiter))];
  const parts: Source[] = [];
  for (const [i, boundaryAt] of boundaries.entries()) {
    const start = boundaryAt + delimiter.length;
    const header = await text(start, Math.min(start + MAX_PART_HEADER_BYTES, boundaries[i + 1] ?? Infinity));
    if (header.startsWith('--')) return parts;
    const length = header.indexOf('\r\n\r\n') + 4;
    if (length < 4 || i + 1 === boundaries.length) break;
    parts.push(partOf(`${name} (instance ${i + 1})`, body, start + length, boundaries[i + 1] - start - length));
  }
  throw corrupt(name, 'is a multipart answer that is cut short', 'Try again.');
}
