// After the MetaIO documentation, and as ITK reads it: the world is LPS, and the matrix lists one axis after another.
import { affineOf, scale, type Vec3 } from '../../core/vec.js';
import type { Warning } from '../../volume/volume.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, hasMagic } from '../bytes/source.js';
import { corrupt, notAVolume, quote, unsupported } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { checkSizes, skipTo, type Raster } from '../raster/read-raster.js';
import type { SampleType } from '../raster/samples.js';
import {
  headerLine,
  listedFiles,
  millimetresIn,
  numberedFiles,
  numberOf,
  product,
  wordsOf,
} from '../raster/text-header.js';

/** The value of the first of these keys that the header has. */
type Lookup = (...keys: string[]) => string | undefined;

// MetaIO's long has four bytes on every platform.
// prettier-ignore
const TYPES = new Map<string, SampleType>(Object.entries({
  CHAR: 'int8', UCHAR: 'uint8', SHORT: 'int16', USHORT: 'uint16', INT: 'int32', UINT: 'uint32', LONG: 'int32',
  ULONG: 'uint32', LONG_LONG: 'int64', ULONG_LONG: 'uint64', FLOAT: 'float32', DOUBLE: 'float64',
} as const));

export const isMetaImage = (text: string): boolean =>
  /^[ \t]*(NDims[ \t]*[=:][ \t]*\d|ObjectType[ \t]*[=:][ \t]*Image\b)/im.test(text.split('\0')[0]);

async function readFields(reader: Reader): Promise<Lookup> {
  const fields = new Map<string, string>();
  // ElementDataFile is always the last.
  while (!fields.has('elementdatafile')) {
    const line = await headerLine(reader);
    if (line === undefined)
      throw corrupt(reader.source.name, 'has a MetaImage header that ends before ElementDataFile');
    const at = line.search(/[=:]/);
    if (at > 0) fields.set(line.slice(0, at).trim().toLowerCase(), line.slice(at + 1).trim());
  }
  return (...keys) => keys.map((key) => fields.get(key.toLowerCase())).find(Boolean);
}

async function dataFilesOf(reader: Reader, value: string, slices: number): Promise<string[]> {
  if (/^local$/i.test(value)) return [];
  if (/^LIST(\s+\dD?)?$/i.test(value)) return listedFiles(reader);
  const words = wordsOf(value);
  const rangeAt = words.findLastIndex((word) => !/^-?\d+$/.test(word)) + 1;
  const pattern = words.slice(0, rangeAt).join(' ');
  if (!/%[\d.]*[diu]/.test(pattern)) return [value];
  const [first = 1, last = first + slices - 1, step = 1] = words.slice(rangeAt).map(Number);
  return numberedFiles(reader.source.name, pattern, first, last, step);
}

function indexToWorldOf(name: string, field: Lookup, rank: number, warnings: Warning[]): number[] {
  function numbers(count: number, ...keys: string[]): number[] | undefined {
    const values = wordsOf(field(...keys)).map(numberOf);
    if (values.length && values.length < count) throw corrupt(name, `has too few numbers in its ${keys[0]}`);
    return values.length ? values : undefined;
  }
  const spacing = numbers(3, 'ElementSpacing', 'ElementSize');
  const mm = millimetresIn(field('DistanceUnits'));
  if (!spacing || !mm) warnings.push(unknownSpacing(name));

  const matrix = numbers(rank * rank, 'TransformMatrix', 'Rotation', 'Orientation');
  const axes = [0, 1, 2].map((i) => [0, 1, 2].map((j) => matrix?.[i * rank + j] ?? Number(i === j)) as Vec3);
  // MetaIO names the side that each axis starts from, so RAI is LPS. Programs disagree on this field; ITK ignores it.
  const letters = /^[RLAPSI]{3}/.exec(field('AnatomicalOrientation') ?? '')?.[0];
  if (!matrix && letters !== 'RAI') warnings.push(unknownOrientation(name, 'has no TransformMatrix'));
  else if (letters && letters !== 'RAI' && axes.every((axis, i) => axis[i] === 1)) {
    warnings.push(unknownOrientation(name, `has a TransformMatrix that contradicts its orientation ${letters}`));
  }

  const [x, y, z] = axes.map((axis, i) => scale(axis, (spacing?.[i] ?? 1) * (mm ?? 1)));
  return affineOf(x, y, z, scale((numbers(3, 'Offset', 'Position', 'Origin') ?? [0, 0, 0]) as Vec3, mm ?? 1));
}

export async function readMetaImageHeader(reader: Reader): Promise<Raster> {
  const { name } = reader.source;
  const field = await readFields(reader);
  const flag = (...keys: string[]): boolean => /^[t1]/i.test(field(...keys) ?? '');
  function required(key: string): string {
    if (!field(key)) throw corrupt(name, `has no ${key} in its MetaImage header`);
    return field(key)!;
  }

  const object = field('ObjectType') ?? 'Image';
  if (object.toLowerCase() !== 'image') throw notAVolume(name, `holds a MetaIO ${quote(object)}, not an image`);
  const rank = Number(required('NDims'));
  const sizes = wordsOf(required('DimSize')).slice(0, rank).map(Number);
  if (sizes.length !== rank) throw corrupt(name, 'has a DimSize that does not fit its NDims');
  const dims = checkSizes(name, sizes);
  const type = TYPES.get(
    required('ElementType')
      .toUpperCase()
      .replace(/^MET_|_ARRAY$/g, ''),
  );
  if (!type) throw unsupported(name, `has voxels of the type ${quote(required('ElementType'))}`);
  const channels = Number(field('ElementNumberOfChannels') ?? 1);
  if (!Number.isInteger(channels) || channels < 1) throw corrupt(name, 'has an impossible ElementNumberOfChannels');
  const slope = numberOf(field('ElementToIntensityFunctionSlope') ?? '1');
  const intercept = numberOf(field('ElementToIntensityFunctionOffset') ?? '0');
  if (!Number.isFinite(slope + intercept)) throw corrupt(name, 'has an intensity function that is no number');

  const dataFiles = await dataFilesOf(reader, required('ElementDataFile'), sizes.at(-1)!);
  // HeaderSize counts from the start of the file that holds the data, even if that is the header's own.
  const offset = Number(field('HeaderSize') ?? 0) || (dataFiles.length ? 0 : reader.position);
  const ownBytes = dataFiles.length ? 0 : reader.position;
  const warnings: Warning[] = [];
  return {
    dims,
    channels,
    volumes: product(sizes.slice(3)),
    type,
    isBigEndian: flag('BinaryDataByteOrderMSB', 'ElementByteOrderMSB'),
    isText: Boolean(field('BinaryData')) && !flag('BinaryData'),
    isCompressed: flag('CompressedData'),
    rescale: { slope: slope || 1, intercept },
    indexToWorld: indexToWorldOf(name, field, rank, warnings),
    warnings,
    dataFiles,
    async locate(file, bytes) {
      if (!flag('CompressedData')) return skipTo(file, offset, bytes);
      const packedBytes = Number(field('CompressedDataSize') ?? 0);
      const packed = offset === -1 && !packedBytes ? after(file, ownBytes) : await skipTo(file, offset, packedBytes);
      const isGzip = hasMagic(await withReader(packed, true, (start) => start.peek(2)), '\x1f\x8b');
      return inflated(packed, isGzip ? 'gzip' : 'deflate');
    },
  };
}
