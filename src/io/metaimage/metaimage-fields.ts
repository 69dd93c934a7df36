import type { Reader } from '../bytes/reader.js';
import { corrupt, quote } from '../errors.js';
import { fieldKey, HeaderFields } from '../raster/header-fields.js';
import { headerLine, peekLines } from '../raster/text-header.js';

// The fields that are read, each followed by its synonyms. MetaIO lets a writer add others of its own.
// prettier-ignore
const FIELD_NAMES = new Map([
  'ObjectType', 'NDims', 'DimSize', 'ElementType', 'ElementNumberOfChannels', 'ElementSpacing', 'ElementSize',
  'DistanceUnits', 'TransformMatrix Rotation Orientation', 'Offset Position Origin', 'AnatomicalOrientation',
  'ElementToIntensityFunctionSlope', 'ElementToIntensityFunctionOffset', 'HeaderSize', 'BinaryData',
  'BinaryDataByteOrderMSB ElementByteOrderMSB', 'CompressedData', 'CompressedDataSize', 'ElementDataFile',
].map((entry) => entry.split(' ')).flatMap((names) => names.map((name) => [fieldKey(name), names[0]])));

export const isLocal = (dataFile = ''): boolean => /^local$/i.test(dataFile);

/** `Offset = 1 2 3`, also with a colon or only a space for the equals sign. */
function parseField(line: string): [name: string, value: string] | undefined {
  const at = line.search(/[=:]/.test(line) ? /[=:]/ : /\s/);
  const name = at > 0 && FIELD_NAMES.get(fieldKey(line.slice(0, at)));
  return name ? [name, line.slice(at + 1).trim()] : undefined;
}

/** The word, and each that it becomes with one letter less. Two words that share one differ by a slip of the finger. */
const nearWords = (word: string): string[] => [word, ...[...word].map((_, i) => word.slice(0, i) + word.slice(i + 1))];

/** The field that an unknown one looks like a misspelling of. */
function intendedField(line: string): string | undefined {
  const typed = new Set(nearWords(fieldKey(/^([\w ]{5,40})[=:]/.exec(line)?.[1] ?? '')));
  return typed.size > 1
    ? [...FIELD_NAMES].find(([key]) => nearWords(key).some((word) => typed.has(word)))?.[1]
    : undefined;
}

/**
 * ElementDataFile should come last, but a field that was typed after it is meant too. `listed` has the other lines
 * after it, which name the files of a LIST. The reader is left at any attached voxels.
 */
export async function readMetaImageFields(reader: Reader): Promise<{ fields: HeaderFields; listed: string[] }> {
  const fields = new HeaderFields(reader.source.name);
  const listed: string[] = [];
  for (;;) {
    const dataFile = fields.get('ElementDataFile');
    if (isLocal(dataFile) && !parseField((await peekLines(reader))[0])) break;
    const line = (await headerLine(reader))?.trim();
    if (line === undefined) {
      if (dataFile) break;
      throw corrupt(fields.fileName, 'has a MetaImage header that ends before ElementDataFile');
    }
    const field = parseField(line);
    const intended = field ? undefined : intendedField(line);
    // In a list, "Position 1.raw" is a file.
    if (field && (!/^LIST\b/i.test(dataFile ?? '') || line.includes('='))) fields.set(...field);
    else if (intended && !fields.get(intended))
      fields.warnUnread(`has ${quote(line)}, which is not read, but looks like ${intended}`);
    else if (dataFile && line) listed.push(line);
  }
  return { fields, listed };
}
