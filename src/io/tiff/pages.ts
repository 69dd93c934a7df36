// The pages of one TIFF or BigTIFF file. It knows nothing of stacks.
import type { ImageFileDirectory } from 'geotiff';
import { SkiagramError } from '../../core/error.js';
import { luma } from '../../core/image.js';
import type { Voxels } from '../../volume/volume.js';
import { bytesSource, readAll, type Ranges, type Source } from '../bytes/source.js';
import { corrupt, cutShort, network, reasonOf, tooLarge, unsupported } from '../errors.js';
import type { SampleType } from '../raster/samples.js';
import { decodeLzw } from './lzw.js';
import { readChannels, type PixelLayout } from './pixels.js';

type Geotiff = typeof import('./geotiff-module.js');

export interface TiffPage {
  width: number;
  height: number;
  type: SampleType;
  /** Of a grey page: how many numbers a pixel has, without any alpha. The first is read. */
  channels: number;
  /** Whether zero is shown as white. The numbers are read as they are stored. */
  isInverted: boolean;
  description: string;
  /** Pixels to a unit along a row, and down a column. Only a description can say what the unit is. */
  resolution: [number, number];
  /** Its numbers, top row first. ImageJ stores the later images of a large stack right after the first: see `skip`. */
  read(skip?: number): Promise<Voxels>;
  /** Its brightness as a picture, which may be in colour. */
  readBrightness(): Promise<Voxels>;
  bits: number;
}

const MAX_PIXELS = 2 ** 28;
const MAX_HELD_BYTES = 2 ** 31 - 1;
const [PLAIN, LZW] = [1, 5];
/** Deflate under both its numbers, and PackBits. */
const BY_GEOTIFF = [8, 32946, 32773];
// prettier-ignore
const NOT_READ: Record<number, string> = {
  2: 'CCITT', 3: 'CCITT', 4: 'CCITT', 6: 'JPEG', 7: 'JPEG', 33003: 'JPEG 2000', 33005: 'JPEG 2000', 34712: 'JPEG 2000',
  34887: 'LERC', 34925: 'LZMA', 50000: 'Zstandard', 50001: 'WebP', 50002: 'JPEG XL',
};
const TYPES = /^(u?int(8|16|32)|float(32|64))$/;

const loadGeotiff = (url: string): Promise<Geotiff> =>
  import(/* @vite-ignore */ url).catch((error) =>
    Promise.reject(network(url, `did not load (${reasonOf(error)})`, 'Check that it is served.')),
  );

/** A TIFF is read in any order, so one that is zipped must be held in memory. */
async function rangesOfTiff(source: Source): Promise<Ranges> {
  if (source.ranges) return source.ranges;
  const refusal = (): Error => tooLarge(source.name, 'is too large to be read packed', 'Unpack it.');
  return bytesSource(source.name, await readAll(source, MAX_HELD_BYTES, refusal)).ranges!;
}

const asDamage = (name: string, error: unknown): SkiagramError =>
  error instanceof SkiagramError ? error : corrupt(name, `is a TIFF that is cut short or damaged (${reasonOf(error)})`);

function pageOf(
  name: string,
  file: Ranges,
  directory: ImageFileDirectory,
  isBigEndian: boolean,
  geotiff: Geotiff,
): TiffPage {
  const tags = directory.toObject() as Record<string, number | ArrayLike<number> | undefined>;
  const list = (tag: string): number[] =>
    typeof tags[tag] === 'number' ? [tags[tag]] : Array.from(tags[tag] ?? [], Number);
  const number = (tag: string, otherwise = NaN): number => list(tag)[0] ?? otherwise;
  const [width, height, bits] = [number('ImageWidth'), number('ImageLength'), number('BitsPerSample', 1)];
  const [samples, photometric] = [number('SamplesPerPixel', 1), number('PhotometricInterpretation', 1)];
  const block = tags.TileWidth ? 'Tile' : 'Strip';
  const tileWidth = number('TileWidth', width);
  const tileHeight = Math.min(height, number('TileLength', number('RowsPerStrip') || height));
  if (![width, height, tileWidth, tileHeight, samples].every((n) => n > 0))
    throw corrupt(name, 'has a page without a size');
  if (Math.max(width, tileWidth) * height * samples > MAX_PIXELS)
    throw tooLarge(name, `has a page of ${width} × ${height} pixels`);
  const type = `${['uint', 'uint', 'int', 'float', 'uint'][number('SampleFormat', 1)] ?? 'complex'}${bits === 1 ? 8 : bits}`;
  if (!TYPES.test(type)) throw unsupported(name, `has pixels of the type ${type}`, 'Save it with 8, 16 or 32 bits.');
  if (photometric > 3) throw unsupported(name, 'is a colour picture, which no CT is');
  const compression = number('Compression', PLAIN);
  if (![PLAIN, LZW, ...BY_GEOTIFF].includes(compression)) {
    const how = NOT_READ[compression] ?? `method ${compression}`;
    throw unsupported(name, `is compressed with ${how}, which is not read`, 'Save it plain, or with LZW or deflate.');
  }

  async function decompress(bytes: Uint8Array, size: number): Promise<Uint8Array> {
    if (compression === LZW) return decodeLzw(bytes, size);
    const copy = new Uint8Array(bytes);
    if (compression === PLAIN) return copy;
    const decoder = await geotiff.getDecoder(compression, { predictor: 1 } as never);
    return new Uint8Array(await decoder.decode(copy.buffer));
  }

  const layout: PixelLayout = {
    ...{ width, height, type: type as SampleType, isBigEndian, tileWidth, tileHeight, decompress },
    isBilevel: bits === 1,
    stride: number('PlanarConfiguration', 1) === 1 ? samples : 1,
    predictor: compression === PLAIN ? 1 : number('Predictor', 1),
    offsets: list(`${block}Offsets`),
    byteCounts: list(`${block}ByteCounts`),
  };

  async function read(skip = 0): Promise<Voxels> {
    if (skip && compression !== PLAIN) throw cutShort(name);
    const offsets = layout.offsets.map((offset) => offset + (skip * width * height * samples * bits) / 8);
    const [first, ...others] = await readChannels(file, { ...layout, offsets }, photometric === 2 ? 3 : 1);
    // Some programs save every picture as RGB.
    if (others.some((other) => other.some((value, i) => value !== first[i]))) {
      throw unsupported(name, 'is a colour picture, which no CT is');
    }
    return first;
  }

  async function readBrightness(): Promise<Voxels> {
    const [first, green, blue] = await readChannels(file, layout, photometric === 2 ? 3 : 1);
    const half = type.startsWith('float') ? 0 : 0.5;
    if (blue) return first.map((red, i) => luma(red, green[i], blue[i]) + half);
    if (photometric !== 3) return first;
    const [map, entries] = [list('ColorMap'), 2 ** bits];
    return Uint16Array.from(first, (i) => luma(map[i], map[entries + i], map[2 * entries + i]) + half);
  }

  const perUnit = ([pixels, units = 1]: number[]): number => pixels / units;
  return {
    ...{ width, height, type: layout.type, bits },
    channels: photometric === 2 ? 1 : samples - list('ExtraSamples').filter(Boolean).length,
    isInverted: photometric === 0,
    description: String(tags.ImageDescription ?? '').replace(/\0+$/, ''),
    resolution: [perUnit(list('XResolution')), perUnit(list('YResolution'))],
    readBrightness: () => readBrightness().catch((error) => Promise.reject(asDamage(name, error))),
    read: (skip) => read(skip).catch((error) => Promise.reject(asDamage(name, error))),
  };
}

/** Reads the file's directories, and none of its pixels. Thumbnails are left out. `geotiffUrl` is in the `Assets`. */
export async function readTiffPages(source: Source, geotiffUrl: string): Promise<TiffPage[]> {
  const [geotiff, file] = [await loadGeotiff(geotiffUrl), await rangesOfTiff(source)];
  const fetch = (slices: { offset: number; length: number }[]): Promise<ArrayBuffer[]> =>
    Promise.all(
      slices.map(async ({ offset, length }) => new Uint8Array(await file.read(offset, offset + length)).buffer),
    );
  try {
    const { parser, littleEndian, firstIFDOffset } = await geotiff.GeoTIFF.fromSource({ fetch } as never);
    // What geotiff reads later, on demand, it takes for little-endian whatever the file is.
    parser.eager = true;
    const pages: TiffPage[] = [];
    const seen = new Set<number>();
    for (let offset = firstIFDOffset; offset;) {
      if (seen.has(offset)) throw new Error('its pages form a circle');
      seen.add(offset);
      const directory = await parser.parseFileDirectoryAt(offset);
      const isThumbnail = Number(directory.getValue('NewSubfileType')) & 1;
      if (!isThumbnail) pages.push(pageOf(source.name, file, directory, !littleEndian, geotiff));
      offset = directory.nextIFDByteOffset;
    }
    if (!pages.length) throw new Error('it has no pages');
    return pages;
  } catch (error) {
    throw asDamage(source.name, error);
  }
}
