import { corrupt, cutShort, quote } from '../errors.js';

/** Each type's size in bytes, and the method of DataView that reads it. */
const TYPES = {
  int8: [1, 'getInt8'],
  uint8: [1, 'getUint8'],
  int16: [2, 'getInt16'],
  uint16: [2, 'getUint16'],
  int32: [4, 'getInt32'],
  uint32: [4, 'getUint32'],
  float32: [4, 'getFloat32'],
  float64: [8, 'getFloat64'],
} as const;
/** The older names of the same types, in the same order. */
const C_NAMES = ['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'float', 'double'];
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export type PlyType = (typeof TYPES)[keyof typeof TYPES];

export interface PlyElement {
  name: string;
  count: number;
  /** A list has the type of its length as well. */
  properties: { name: string; type: PlyType; lengthType?: PlyType }[];
}

export interface PlyHeader {
  format: (typeof FORMATS)[number];
  elements: PlyElement[];
  /** In characters, to the end of "end_header". */
  length: number;
}

export function parsePlyHeader(name: string, text: string): PlyHeader {
  const end = /^[ \t]*end_header/im.exec(text);
  if (!end) throw cutShort(name);
  let format: PlyHeader['format'] | undefined;
  const elements: PlyElement[] = [];
  for (const line of text.slice(0, end.index).split(/[\r\n]+/)) {
    const refuse = (): never => {
      throw corrupt(name, `has a header line that cannot be read: ${quote(line)}`);
    };
    const typeOf = (word: string): PlyType =>
      Object.entries(TYPES).find(([key], i) => word === key || word === C_NAMES[i])?.[1] ?? refuse();
    const [keyword, ...words] = line.trim().toLowerCase().split(/\s+/);
    if (keyword === 'format') {
      format = FORMATS.find((known) => known === words[0]) ?? refuse();
    } else if (keyword === 'element') {
      elements.push({ name: words[0], count: /^\d+$/.test(words[1]) ? Number(words[1]) : refuse(), properties: [] });
    } else if (keyword === 'property') {
      (elements.at(-1) ?? refuse()).properties.push(
        words[0] === 'list'
          ? { name: words[3], type: typeOf(words[2]), lengthType: typeOf(words[1]) }
          : { name: words[1], type: typeOf(words[0]) },
      );
    }
  }
  if (!format) throw corrupt(name, 'has no format line');
  return { format, elements, length: end.index + end[0].length };
}
