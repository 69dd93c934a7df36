import type { DataSet } from 'dicom-parser';
import { SkiagramError } from '../../core/error.js';
import type { Assets } from '../loader/assets.js';
import { withReader } from '../bytes/reader.js';
import { bytesSource, rangedSource, type Source } from '../bytes/source.js';
import { parseFile } from '../dicom/data-set.js';
import dicomParser from '../dicom/dicom-parser-module.ts?standalone';
import { formatOf, SNIFF_BYTES } from '../loader/sniff.js';
import { contentBytes, type FileContent } from '../geometry/content.js';

const NAME = 'The DICOM file';

async function sourceOf(content: FileContent): Promise<Source> {
  if (!(content instanceof Blob)) return bytesSource(NAME, await contentBytes(content));
  const read = (start: number, end: number): Promise<Uint8Array> => contentBytes(content.slice(start, end));
  return rangedSource(NAME, { size: async () => content.size, read }, content.size);
}

/** The attributes before the pixels. Those, which in a cine run can be a gigabyte, are not read. */
export async function readAttributes(content: FileContent): Promise<DataSet> {
  if (formatOf(await contentBytes(content, SNIFF_BYTES)) !== 'dicom') {
    throw new SkiagramError('unsupported-format', 'This is not a DICOM file.');
  }
  const { attributes, isDamaged } = await withReader(await sourceOf(content), true, (reader) =>
    parseFile(reader, { dicomParser } as Assets),
  );
  if (isDamaged) throw new SkiagramError('corrupt-file', 'The DICOM header is damaged or cut short.');
  return attributes;
}
