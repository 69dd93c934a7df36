import type { Reader } from '../bytes/reader.js';
import { corrupt, quote } from '../errors.js';
import { fieldKey, HeaderFields } from '../raster/header-fields.js';
import { headerLine, peekLines } from '../raster/text-header.js';

// prettier-ignore
const FIELD_NAMES = new Map([
  'dimension', 'type', 'block size', 'encoding', 'endian', 'content', 'min', 'max', 'old min', 'old max', 'data file',
  'line skip', 'byte skip', 'number', 'sample units', 'sizes', 'spacings', 'thicknesses', 'axis mins', 'axis maxs',
  'centers', 'centerings', 'labels', 'units', 'kinds', 'space', 'space dimension', 'space units', 'space origin',
  'space directions', 'measurement frame',
].map((name) => [fieldKey(name), name]));

export const isFileList = (dataFile = ''): boolean => /^LIST(\s+\d+)?$/i.test(dataFile);

/** A comment, or a `key:=value` pair, which is the writer's own business. */
const isRemark = (line: string): boolean => /^(#|[^:]*:=)/.test(line);

/** The name of the field that the line sets, if the format has such a field. */
const fieldOf = (line: string): string | undefined =>
  line.includes(':') && !isRemark(line) ? FIELD_NAMES.get(fieldKey(line.split(':', 1)[0])) : undefined;

/** A blank line should end the header. One that was typed among the fields must not drop the rest of them. */
async function continuesAfterBlank(reader: Reader, fields: HeaderFields): Promise<boolean> {
  const ahead = (await peekLines(reader)).filter((line) => line && !isRemark(line)).map(fieldOf);
  // What is to be skipped before attached voxels may be another format's header.
  const isSkipping = ['line skip', 'byte skip'].some((name) => fields.number(name));
  return Boolean(ahead[0]) && (!isSkipping || ahead.includes('data file'));
}

/** Leaves the reader at the attached voxels, or at the list of data files. */
export async function readNrrdFields(reader: Reader): Promise<HeaderFields> {
  const fields = new HeaderFields(reader.source.name);
  // The signature, which an editor may have left under blank lines.
  while ((await headerLine(reader))?.trim() === '');
  for (let line; !isFileList(fields.get('data file')) && (line = (await headerLine(reader))?.trim()) !== undefined;) {
    const isDetached = Boolean(fields.get('data file'));
    if (!line && !isDetached && !(await continuesAfterBlank(reader, fields))) break;
    const name = fieldOf(line);
    if (name) fields.set(name, line.slice(line.indexOf(':') + 1).trim());
    else if (!line || isRemark(line)) continue;
    else if (line.includes(':') || isDetached) fields.warnUnread(`has ${quote(line)}, which is no NRRD field`);
    else throw corrupt(fields.fileName, `has ${quote(line)} in its header, which is no NRRD field`);
  }
  return fields;
}
