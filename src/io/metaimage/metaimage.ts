// After the MetaIO documentation, and as ITK reads it: the world is LPS, and the matrix lists one axis after another.
import { splitWords } from '../../core/typed-numbers.js';
import { affineOf, length, scale, type Vec3 } from '../../core/vec.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, hasMagic } from '../bytes/source.js';
import { corrupt, notAVolume, quote, unsupported } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import type { HeaderFields } from '../raster/header-fields.js';
import { checkSizes, skipTo, type Raster } from '../raster/read-raster.js';
import type { SampleType } from '../raster/samples.js';
import { millimetresIn, numberedFiles, product, readTextHeader } from '../raster/text-header.js';
import { isLocal, readMetaImageFields } from './metaimage-fields.js';

// MetaIO's long has four bytes on every platform.
// prettier-ignore
const TYPES = new Map<string, SampleType>(Object.entries({
  CHAR: 'int8', UCHAR: 'uint8', SHORT: 'int16', USHORT: 'uint16', INT: 'int32', UINT: 'uint32', LONG: 'int32',
  ULONG: 'uint32', LONG_LONG: 'int64', ULONG_LONG: 'uint64', FLOAT: 'float32', DOUBLE: 'float64',
} as const));

export const isMetaImage = (text: string): boolean =>
  /^[ \t]*(NDims[ \t]*[=:][ \t"]*\d|ObjectType[ \t]*[=:][ \t]*Image\b)/im.test(text.split('\0')[0]);

function dataFilesOf(fields: HeaderFields, listed: string[], slices: number): string[] {
  const value = fields.require('ElementDataFile');
  if (isLocal(value)) return [];
  if (/^LIST(\s+\dD?)?$/i.test(value)) {
    if (!listed.length) throw corrupt(fields.fileName, 'has an empty list of data files');
    return listed;
  }
  const words = splitWords(value);
  const rangeAt = words.findLastIndex((word) => !/^-?\d+$/.test(word)) + 1;
  const pattern = words.slice(0, rangeAt).join(' ');
  if (!/%[\d.]*[diu]/.test(pattern)) return [value];
  const [first = 1, last = first + slices - 1, step = 1] = words.slice(rangeAt).map(Number);
  return numberedFiles(fields.fileName, pattern, first, last, step);
}

function flagOf(fields: HeaderFields, name: string): boolean | undefined {
  const value = fields.get(name);
  if (value === undefined) return undefined;
  return /^[ty1]/i.test(value) || (/^[fn0]/i.test(value) ? false : fields.refuse(name, 'True or False'));
}

function indexToWorldOf(fields: HeaderFields, rank: number): number[] {
  const { fileName: name, warnings } = fields;
  const spacing = fields.numbers('ElementSpacing', [rank, 3]) ?? fields.numbers('ElementSize', [rank, 3]);
  const mm = millimetresIn(fields.get('DistanceUnits'));
  if (!spacing || !mm) warnings.push(unknownSpacing(name));

  const matrix = fields.numbers('TransformMatrix', [rank * rank]);
  const axes = [0, 1, 2].map((i) => [0, 1, 2].map((j) => matrix?.[i * rank + j] ?? Number(i === j)) as Vec3);
  // MetaIO names the side that each axis starts from, so RAI is LPS. Programs disagree on this field; ITK ignores it.
  const letters = /^[RLAPSI]{3}/.exec(fields.get('AnatomicalOrientation')?.toUpperCase() ?? '')?.[0];
  if (!matrix && letters !== 'RAI') warnings.push(unknownOrientation(name, 'has no TransformMatrix'));
  else if (letters && letters !== 'RAI' && axes.every((axis, i) => axis[i] === 1)) {
    warnings.push(unknownOrientation(name, `has a TransformMatrix that contradicts its orientation ${letters}`));
  }

  if (axes.some((axis) => Math.abs(length(axis) - 1) > 0.01)) {
    const message = `${name} has a TransformMatrix whose axes are not 1 long, so it scales the voxels too: check the scale.`;
    warnings.push({ code: 'doubtful-spacing', message });
  }

  const [x, y, z] = axes.map((axis, i) => scale(axis, (spacing?.[i] ?? 1) * (mm ?? 1)));
  return affineOf(x, y, z, scale((fields.numbers('Offset', [rank, 3]) ?? [0, 0, 0]) as Vec3, mm ?? 1));
}

async function parseHeader(reader: Reader): Promise<Raster> {
  const { name } = reader.source;
  const { fields, listed } = await readMetaImageFields(reader);
  const object = fields.get('ObjectType') ?? 'Image';
  if (object.toLowerCase() !== 'image') throw notAVolume(name, `holds a MetaIO ${quote(object)}, not an image`);
  const [rank] = fields.numbers('NDims', [1], fields.require('NDims'))!;
  const sizes = fields.numbers('DimSize', [rank], fields.require('DimSize'))!;
  const dims = checkSizes(name, sizes);
  const typeName = fields.require('ElementType');
  const type = TYPES.get(typeName.toUpperCase().replace(/^MET_|_ARRAY$/g, ''));
  if (!type) throw unsupported(name, `has voxels of the type ${quote(typeName)}`);
  const channels = fields.number('ElementNumberOfChannels') ?? 1;
  if (!Number.isInteger(channels) || channels < 1) throw corrupt(name, 'has an impossible ElementNumberOfChannels');
  const slope = fields.number('ElementToIntensityFunctionSlope') ?? 1;
  const intercept = fields.number('ElementToIntensityFunctionOffset') ?? 0;
  if (!Number.isFinite(slope + intercept)) throw corrupt(name, 'has an intensity function that is no number');

  const dataFiles = dataFilesOf(fields, listed, sizes.at(-1)!);
  const ownBytes = dataFiles.length ? 0 : reader.position;
  // HeaderSize counts from the start of the file that holds the data, even if that is the header's own.
  const offset = fields.number('HeaderSize') || ownBytes;
  const isCompressed = flagOf(fields, 'CompressedData');
  return {
    dims,
    channels,
    volumes: product(sizes.slice(3)),
    type,
    isBigEndian: flagOf(fields, 'BinaryDataByteOrderMSB') ?? false,
    isText: flagOf(fields, 'BinaryData') === false,
    isCompressed,
    rescale: { slope: slope || 1, intercept },
    indexToWorld: indexToWorldOf(fields, rank),
    warnings: fields.warnings,
    dataFiles,
    async locate(file, bytes) {
      if (!isCompressed) return skipTo(file, offset, bytes);
      const packedBytes = offset === -1 ? (fields.number('CompressedDataSize') ?? 0) : 0;
      const packed = offset === -1 && !packedBytes ? after(file, ownBytes) : await skipTo(file, offset, packedBytes);
      const isGzip = hasMagic(await withReader(packed, true, (start) => start.peek(2)), '\x1f\x8b');
      return inflated(packed, isGzip ? 'gzip' : 'deflate');
    },
  };
}

export const readMetaImageHeader = (reader: Reader): Promise<Raster> => readTextHeader(reader, parseHeader);
