// After "Definition of NRRD File Format", teem.sourceforge.net/nrrd/format.html.
import { affineOf, type Vec3 } from '../../core/vec.js';
import type { Warning } from '../../volume/volume.js';
import { inflated } from '../containers/inflate.js';
import { withReader, type Reader } from '../bytes/reader.js';
import { after, type Source } from '../bytes/source.js';
import { corrupt, cutShort, notAVolume, quote, unsupported } from '../errors.js';
import { unknownOrientation, unknownSpacing } from '../raster/finish-volume.js';
import { checkSizes, skipTo, type Raster } from '../raster/read-raster.js';
import { bytesPerSample, type SampleType } from '../raster/samples.js';
import {
  headerLine,
  listedFiles,
  MAX_TEXT_HEADER_BYTES,
  millimetresIn,
  numberedFiles,
  numberOf,
  product,
  wordsOf,
} from '../raster/text-header.js';
import { fromHex } from '../raster/text-samples.js';

/** By name, in lower case and without spaces: `data file` and `datafile` are one field. */
type Fields = Map<string, string>;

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

/** Each anatomical space, and the signs that take it to LPS. */
const SPACES: [RegExp, Vec3][] = [
  [/^(rast?|right.?anterior.?superior(.?time)?)$/i, [-1, -1, 1]],
  [/^(last?|left.?anterior.?superior(.?time)?)$/i, [1, -1, 1]],
  [/^(lpst?|left.?posterior.?superior(.?time)?)$/i, [1, 1, 1]],
];

async function readFields(reader: Reader): Promise<Fields> {
  const fields: Fields = new Map();
  await headerLine(reader);
  for (let line; (line = await headerLine(reader))?.trim();) {
    const colon = line!.indexOf(':');
    if (line!.startsWith('#') || (line!.includes(':=') && !/^data ?file: /i.test(line!))) continue;
    if (colon < 0) throw corrupt(reader.source.name, `has ${quote(line!)} in its header, which is no NRRD field`);
    fields.set(line!.slice(0, colon).toLowerCase().replaceAll(' ', ''), line!.slice(colon + 1).trim());
    if (/^LIST( \d+)?$/.test(fields.get('datafile') ?? '')) break;
  }
  return fields;
}

async function dataFilesOf(reader: Reader, value?: string): Promise<string[]> {
  if (!value) return [];
  if (/^LIST( \d+)?$/.test(value)) return listedFiles(reader);
  const [pattern, ...range] = wordsOf(value);
  const [first, last, step] = range.map(Number);
  const isNumbered = pattern.includes('%') && [first, last, step].every(Number.isInteger);
  return isNumbered ? numberedFiles(reader.source.name, pattern, first, last, step) : [value];
}

/** `(1,0,0) none (0,1,0)`, with undefined for `none`. */
const vectorsOf = (text = ''): (number[] | undefined)[] =>
  (text.match(/\([^()]*\)|none/gi) ?? []).map((item) =>
    item[0] === '(' ? item.slice(1, -1).split(',').map(numberOf) : undefined,
  );

/** Which axes run through space, as against time, channels or a list. */
function spatialAxes(fields: Fields, sizes: number[]): number[] {
  const directions = vectorsOf(fields.get('spacedirections'));
  const kinds = wordsOf(fields.get('kinds')?.toLowerCase());
  const isSpatial = (axis: number): boolean =>
    directions.length
      ? Boolean(directions[axis]?.slice(0, 3).some((value) => value !== 0))
      : /^(domain|space|none|\?+)$/.test(kinds[axis] ?? 'domain');
  return [...sizes.keys()].filter(isSpatial).slice(0, 3);
}

function indexToWorldOf(name: string, fields: Fields, axes: number[], warnings: Warning[]): number[] {
  const directions = vectorsOf(fields.get('spacedirections'));
  const hasDirections = directions.length > 0;
  const units = (fields.get(hasDirections ? 'spaceunits' : 'units') ?? '').match(/"[^"]*"|\S+/g) ?? [];
  const mm = axes.map((axis, i) => millimetresIn(units[hasDirections ? i : axis]?.replaceAll('"', '')));
  const toLps = SPACES.find(([pattern]) => pattern.test(fields.get('space') ?? ''))?.[1];
  if (!toLps || !hasDirections) warnings.push(unknownOrientation(name, 'gives no directions in an anatomical space'));

  const perAxis = (key: string): number[] => axes.map((axis) => numberOf(wordsOf(fields.get(key))[axis] ?? ''));
  const [sizes, mins, maxs] = ['sizes', 'axismins', 'axismaxs'].map(perAxis);
  const centers = wordsOf(fields.get('centers') ?? fields.get('centerings'));
  const isCell = axes.map((axis) => centers[axis] !== 'node');
  const steps = perAxis('spacings').map((step, i) => step || (maxs[i] - mins[i]) / (sizes[i] - (isCell[i] ? 0 : 1)));
  if (mm.includes(undefined) || (!hasDirections && !steps.every(Boolean))) warnings.push(unknownSpacing(name));

  const [x, y, z, origin] = [
    ...axes.map((axis, i) => directions[axis] ?? [0, 1, 2].map((j) => (i === j ? steps[i] || 1 : 0))),
    vectorsOf(fields.get('spaceorigin'))[0] ?? mins.map((min, i) => min + (isCell[i] ? steps[i] / 2 : 0) || 0),
  ].map((vector) => [0, 1, 2].map((i) => vector[i] * (mm[i] ?? 1) * (toLps?.[i] ?? 1) + 0) as Vec3);
  // An origin of NaNs is how the format says that it is not known.
  return affineOf(x, y, z, origin.every(Number.isNaN) ? [0, 0, 0] : origin);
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

export async function readNrrdHeader(reader: Reader): Promise<Raster> {
  const { name } = reader.source;
  const fields = await readFields(reader);
  const dataFiles = await dataFilesOf(reader, fields.get('datafile'));
  const headerBytes = dataFiles.length ? 0 : reader.position;
  function required(key: string): string {
    if (!fields.get(key)) throw corrupt(name, `has no "${key}" in its NRRD header`);
    return wordsOf(fields.get(key)).join(' ').toLowerCase();
  }

  const sizes = wordsOf(required('sizes')).map(Number);
  if (
    sizes.length !== Number(required('dimension')) ||
    sizes.length > 16 ||
    !sizes.every((n) => Number.isInteger(n) && n > 0)
  ) {
    throw corrupt(name, 'has sizes that are impossible or do not fit its dimension');
  }
  if (/color|rgb|hsv/i.test(fields.get('kinds') ?? '')) throw unsupported(name, 'has colour voxels, which no CT has');
  const axes = spatialAxes(fields, sizes);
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
  const [lineSkip, byteSkip] = ['lineskip', 'byteskip'].map((key) => Number(fields.get(key) ?? 0));
  if (!(lineSkip >= 0 && byteSkip >= -1)) throw corrupt(name, 'has a line skip below 0 or a byte skip below −1');

  const warnings: Warning[] = [];
  return {
    dims,
    channels: product(sizes.slice(0, axes[0])),
    volumes: product(sizes.slice(axes[2] + 1)),
    type,
    isBigEndian: endian === 'big',
    isText,
    isCompressed: isGzip,
    indexToWorld: indexToWorldOf(name, fields, axes, warnings),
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
