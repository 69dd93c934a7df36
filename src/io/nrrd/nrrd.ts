// After "Definition of NRRD File Format", teem.sourceforge.net/nrrd/format.html.
import { splitWords } from '../../core/typed-numbers.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, type Source } from '../bytes/source.js';
import { corrupt, cutShort, notAVolume, quote, unsupported } from '../errors.js';
import { checkSizes, skipTo, type Raster } from '../raster/read-raster.js';
import { bytesPerSample, type SampleType } from '../raster/samples.js';
import { headerLine, MAX_TEXT_HEADER_BYTES, numberedFiles, product, readTextHeader } from '../raster/text-header.js';
import { fromHex } from '../raster/text-samples.js';
import { isFileList, readNrrdFields } from './nrrd-fields.js';
import { nrrdIndexToWorld, spatialAxes } from './nrrd-grid.js';

const TYPES: [SampleType, RegExp][] = [
  ['int8', /^(signed char|int8(_t)?)$/],
  ['uint8', /^(uchar|unsigned char|uint8(_t)?)$/],
  ['int16', /^((signed )?short( int)?|int16(_t)?)$/],
  ['uint16', /^(ushort|unsigned short( int)?|uint16(_t)?)$/],
  ['int32', /^((signed )?int|int32(_t)?)$/],
  ['uint32', /^(uint|unsigned int|uint32(_t)?)$/],
  ['int64', /^(longlong|(signed )?long long( int)?|int64(_t)?)$/],
  ['uint64', /^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/],
  ['float32', /^float$/],
  ['float64', /^double$/],
];

/** The remaining lines of the header, each a file's name. */
async function listedFiles(reader: Reader): Promise<string[]> {
  const names: string[] = [];
  for (let line; (line = await headerLine(reader)) !== undefined;) if (line.trim()) names.push(line.trim());
  if (!names.length) throw corrupt(reader.source.name, 'has an empty list of data files');
  return names;
}

async function dataFilesOf(reader: Reader, value?: string): Promise<string[]> {
  if (!value) return [];
  if (isFileList(value)) return listedFiles(reader);
  const [pattern, ...range] = splitWords(value);
  const [first, last, step] = range.map(Number);
  const isNumbered = pattern.includes('%') && [first, last, step].every(Number.isInteger);
  return isNumbered ? numberedFiles(reader.source.name, pattern, first, last, step) : [value];
}

async function skipLines(file: Source, count: number): Promise<Source> {
  if (!count) return file;
  return withReader(file, true, async (reader) => {
    for (let i = 0; i < count; i++) {
      if ((await reader.line()) === undefined) throw cutShort(file.name);
      if (reader.position > MAX_TEXT_HEADER_BYTES)
        throw corrupt(file.name, `has no voxels after a skip of ${count} lines`);
    }
    return after(file, reader.position);
  });
}

async function parseHeader(reader: Reader): Promise<Raster> {
  const { name } = reader.source;
  const fields = await readNrrdFields(reader);
  const dataFiles = await dataFilesOf(reader, fields.get('data file'));
  const headerBytes = dataFiles.length ? 0 : reader.position;
  const required = (field: string): string => splitWords(fields.require(field)).join(' ').toLowerCase();

  const [dimension] = fields.numbers('dimension', [1], fields.require('dimension'))!;
  if (!(dimension >= 1 && dimension <= 16)) fields.refuse('dimension', 'from 1 to 16');
  const sizes = fields.numbers('sizes', [dimension], fields.require('sizes'))!;
  if (!sizes.every((size) => Number.isInteger(size) && size > 0)) fields.refuse('sizes', 'whole numbers above 0');
  if (/color|rgb|hsv/i.test(fields.get('kinds') ?? '')) throw unsupported(name, 'has colour voxels, which no CT has');
  const axes = spatialAxes(fields, dimension);
  if (!axes.length) throw notAVolume(name, 'has no axis in space');
  const dims = checkSizes(
    name,
    axes.map((axis) => sizes[axis]),
  );
  if (product(sizes.slice(axes[0], axes[2] + 1)) !== product(dims)) {
    throw unsupported(name, 'has an axis that is not in space between two that are', 'Save it with that axis last.');
  }

  const type = TYPES.find(([, pattern]) => pattern.test(required('type')))?.[0];
  if (!type) throw unsupported(name, `has voxels of the NRRD type ${quote(required('type'))}`);
  const encoding = required('encoding');
  const [isText, isGzip] = [/^(txt|text|ascii)$/, /^gz(ip)?$/].map((pattern) => pattern.test(encoding));
  if (!isText && !isGzip && encoding !== 'raw' && encoding !== 'hex') {
    throw unsupported(name, `has the NRRD encoding ${quote(encoding)}, which is not read`, 'Save it as raw or gzip.');
  }
  const endian = isText || bytesPerSample(type) === 1 ? 'little' : required('endian');
  if (endian !== 'little' && endian !== 'big') throw corrupt(name, `has the byte order ${quote(endian)}`);
  const [lineSkip, byteSkip] = ['line skip', 'byte skip'].map((field) => fields.number(field) ?? 0);
  if (!(lineSkip >= 0 && byteSkip >= -1)) throw corrupt(name, 'has a line skip below 0 or a byte skip below −1');

  const { warnings } = fields;
  return {
    dims,
    channels: product(sizes.slice(0, axes[0])),
    volumes: product(sizes.slice(axes[2] + 1)),
    type,
    isBigEndian: endian === 'big',
    isText,
    isCompressed: isGzip,
    indexToWorld: nrrdIndexToWorld(fields, sizes, axes),
    warnings,
    dataFiles,
    // Lines are skipped before inflating, and bytes after.
    async locate(file, bytes) {
      const body = await skipLines(after(file, headerBytes), lineSkip);
      const data = await skipTo(isGzip ? inflated(body, 'gzip') : body, byteSkip, bytes);
      return encoding === 'hex' ? fromHex(data) : data;
    },
  };
}

export const readNrrdHeader = (reader: Reader): Promise<Raster> => readTextHeader(reader, parseHeader);
