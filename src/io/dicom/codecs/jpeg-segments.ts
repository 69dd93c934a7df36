// The marker segments of JPEG (ITU-T T.81, annex B), which JPEG-LS shares.

export interface Segment {
  marker: number;
  /** What follows its length. */
  body: Uint8Array;
  /** The offset of the byte after it. */
  end: number;
}

export const LOSSLESS_FRAME = 0xc3;
export const JPEG_LS_FRAME = 0xf7;
export const HUFFMAN_TABLES = 0xc4;
const START_OF_SCAN = 0xda;

export const uint16At = (bytes: Uint8Array, at: number): number => (bytes[at] << 8) | bytes[at + 1];

export const isFrameHeader = ({ marker }: Segment): boolean =>
  marker === JPEG_LS_FRAME || (marker >> 4 === 0xc && marker !== HUFFMAN_TABLES && marker !== 0xc8 && marker !== 0xcc);

/** The segments up to the first scan's header, which is the last of them. */
export function jpegSegments(bytes: Uint8Array): Segment[] {
  const segments: Segment[] = [];
  for (let at = 2; segments.at(-1)?.marker !== START_OF_SCAN;) {
    if (bytes[at] !== 0xff) throw new Error('a marker is missing');
    while (bytes[at] === 0xff) at++;
    const end = at + 1 + uint16At(bytes, at + 1);
    if (end < at + 3 || end > bytes.length) throw new Error('a segment has a wrong length');
    segments.push({ marker: bytes[at], body: bytes.subarray(at + 3, end), end });
    at = end;
  }
  return segments;
}
