import { zipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { decodeLzw } from '../../src/io/tiff/lzw.js';
import { useScratch } from '../geometry/scratch.js';
import { tool } from '../support/outside.js';
import { seeded } from '../support/random.js';
import { ctSeries } from './support/dicom.js';
import { bytesOf, codesOf, expectGrid, expectRefusal, read, type Files } from './support/read.js';

const open = (files: Files, options = {}) => read(files, { unit: 'relative', ...options });
const firsts = ({ data }: any) => [...data.filter((_, i) => i % 6 === 0)];

/** Plain pages of 3 × 2 bytes, each of one value. Only the first `directories` are listed. */
function tiff(
  values: number[],
  description = '',
  { resolution = [72, 72], directories = values.length, width = 3 } = {},
) {
  const text = Buffer.from(`${description}\0\0\0\0\0`);
  const pixelsAt = 24 + text.length;
  const start = pixelsAt + 6 * values.length;
  const pages = values.slice(0, directories).map((_, page) => {
    // prettier-ignore
    const tags = [[256, 4, 1, width], [257, 4, 1, 6 / width], [258, 3, 1, 8], [270, 2, text.length, 24],
      [273, 4, 1, pixelsAt + 6 * page], [279, 4, 1, 6], [282, 5, 1, 8], [283, 5, 1, 16]];
    const next = page + 1 < directories ? start + 102 * (page + 1) : 0;
    return [
      Uint16Array.of(8),
      Uint32Array.from([...tags.flatMap(([tag, type, ...rest]) => [tag + (type << 16), ...rest]), next]),
    ];
  });
  const head = Uint32Array.of(0x2a4949, start, 1000 * resolution[0], 1000, 1000 * resolution[1], 1000);
  return Buffer.concat([head, text, ...values.map((value) => Buffer.alloc(6, value)), ...pages.flat()].map(bytesOf));
}

const imageJ = (fields: string) => `ImageJ=1.54f\n${fields.replaceAll(' ', '\n')}\n`;
const ome = (pixels: string, inside = '') =>
  `<?xml version="1.0"?><OME><Image><Pixels ${pixels}>${inside}</Pixels></Image></OME>`;
const folder = (names: string[]) => Object.fromEntries(names.map((name, i) => [name, tiff([i + 1])]).reverse());

const convert = tool('convert');
describe.skipIf(!convert)('a stack that ImageMagick wrote', () => {
  const path = useScratch();
  const random = seeded(3);
  // Enough noise to fill LZW's table, and runs for PackBits.
  const numbers = Uint16Array.from({ length: 90 * 70 * 2 }, (_, i) => (i % 90 < 20 ? 7 : random(0, 65535)));
  const float = '-depth 32 -define quantum:format=floating-point';
  const same = (n: number) => n;

  test.each([
    ['-compress none', same],
    ['-compress lzw', same],
    ['-compress lzw -define tiff:endian=msb -define tiff:predictor=2', same],
    ['-compress zip -define tiff:endian=msb -define tiff:rows-per-strip=1', same],
    ['-compress rle -define tiff:tile-geometry=32x48', same],
    ['-compress zip -define tiff:endian=msb BIG', same],
    ['-compress lzw -depth 32', (n: number) => 65537 * n],
    [`-compress zip ${float} -define tiff:predictor=3`, (n: number) => expect.closeTo(n / 65535, 6)],
    [
      `-compress zip ${float} -define tiff:predictor=1 -define tiff:endian=msb`,
      (n: number) => expect.closeTo(n / 65535, 6),
    ],
    ['-compress lzw -type TrueColor', same],
    ['-compress none -type TrueColor -interlace plane', same],
    ['-compress none -threshold 50% -depth 1', (n: number) => n >> 15],
  ])('with %s has its numbers', async (options, expected) => {
    writeFileSync(path('in.gray'), numbers);
    const output = `${options.endsWith('BIG') ? 'TIFF64' : 'TIFF'}:${path('out.tif')}`;
    const words = options.replace(' BIG', '').split(' ');
    execFileSync(convert!, [
      '-size',
      '90x70',
      '-depth',
      '16',
      '-endian',
      'LSB',
      `gray:${path('in.gray')}`,
      ...words,
      output,
    ]);
    const volume = await open({ 'a.tif': readFileSync(path('out.tif')) });
    expect(volume.dims).toEqual([90, 70, 2]);
    expect([...volume.data]).toEqual([...numbers].map(expected));
  });

  test.each([
    ['-type TrueColor -compress none', /colour picture/],
    ['-colorspace Gray -depth 8 -compress jpeg', /compressed with JPEG/],
  ])('with %s is refused by name', async (options, cause) => {
    execFileSync(convert!, ['-size', '8x8', 'xc:red', 'xc:blue', ...options.split(' '), path('out.tif')]);
    await expectRefusal(open({ 'a.tif': readFileSync(path('out.tif')) }), 'unsupported-format', cause);
  });
});

test.each([
  ['no description', '', [72, 72], [1, 1, 1], true],
  ['an escaped µ', imageJ('unit=\\u00B5m spacing=40'), [0.05, 0.04], [0.02, 0.025, 0.04], false],
  ['a unit for each axis', imageJ('unit=cm zunit=mm spacing=3'), [10, 5], [1, 2, 3], false],
  ['no step between slices', imageJ('unit=mm'), [4, 4], [0.25, 0.25, 0.25], true],
  ['no unit', imageJ('unit=pixel spacing=6'), [0.5, 0.5], [1, 1, 3], true],
  ['72 dpi', imageJ('unit=inch spacing=1'), [72, 72], [1, 1, 1], true],
  [
    'OME',
    ome('SizeZ="2" PhysicalSizeX="20" PhysicalSizeY="30" PhysicalSizeZ="0.5" PhysicalSizeZUnit="mm"'),
    [72, 72],
    [0.02, 0.03, 0.5],
    false,
  ],
])('the spacing with %s', async (_, description, resolution, [x, y, z], warns) => {
  const volume = await open({ 'a.tif': tiff([1, 2], description, { resolution }) });
  expectGrid(volume, [0, 0, 0], [x, 0, 0], [0, y, 0], [0, 0, z]);
  expect(codesOf(volume)).toEqual([...(warns ? ['unknown-spacing'] : []), 'unknown-orientation']);
});

test('spacing overrules the file, and settles the doubt', async () => {
  const volume = await loadVolume(tiff([1, 2]), { spacing: [0.1, 0.2, 0.3], unit: 'relative' });
  expectGrid(volume, [0, 0, 0], [0.1, 0, 0], [0, 0.2, 0], [0, 0, 0.3]);
  expect(codesOf(volume)).toEqual(['unknown-orientation']);
  for (const spacing of [0, [1, 1], [1, NaN, 1], '111', null]) {
    await expectRefusal(loadVolume(tiff([1, 2]), { spacing } as any), 'invalid-option', /spacing must/);
  }
});

test.each([
  [imageJ('images=6 channels=2 slices=3'), [1, 3, 5]],
  [imageJ('images=6 slices=3 frames=2'), [1, 2, 3]],
  [ome('DimensionOrder="XYCZT" SizeC="3" SizeZ="2"', '<TiffData/>'), [1, 4]],
  [ome('DimensionOrder="XYZCT" SizeC="3" SizeZ="2"'), [1, 2]],
  [ome('SizeC="3" SizeZ="2"', '<TiffData IFD="5"/><TiffData IFD="2" FirstZ="1"/>'), [6, 3]],
])('channels and time points are not slices (%#)', async (description, expected) => {
  const volume = await open({ 'a.tif': tiff([1, 2, 3, 4, 5, 6], description) });
  expect(firsts(volume)).toEqual(expected);
  expect(codesOf(volume)).toContain('first-volume-only');
});

test("ImageJ's large stacks have one directory, and its signed numbers a calibration", async () => {
  const file = tiff([1, 2, 3], imageJ('images=3 slices=3 cf=0 c0=-32768.0 c1=1.0'), { directories: 1 });
  expect(firsts(await open({ file }))).toEqual([-32767, -32766, -32765]);
});

test.each([
  [['s1.tif', 's2.tif', 's10.tif'], [1, 2, 3], true],
  [['s9.tif', 's10.TIFF', 's11.tif', 's_preview.tif'], [1, 2, 3], false],
  [['2024_rec0098_8bit.tif', '2024_rec0100_8bit.tif', '2024_rec0102_8bit.tif'], [1, 2, 3], false],
])('a folder of %j is in the order of its numbers', async (names, expected, hasGap) => {
  for (const files of [folder(names), { 'a.zip': zipSync(folder(names)) }]) {
    const volume = await open(files);
    expect([firsts(volume), codesOf(volume).includes('missing-slices')]).toEqual([expected, hasGap]);
  }
});

test('channels and stacks in one folder are a choice, and pictures beside a scan are not', async () => {
  const files = folder(['z1_c1.tif', 'z1_c2.tif', 'z2_c1.tif', 'z2_c2.tif']);
  await expectRefusal(open(files), 'ambiguous-series', /2 series/);
  expect(firsts(await open(files, { series: 'z1_c2.tif' }))).toEqual([2, 4]);
  await expectRefusal(open({ '1.tif': tiff([1, 2]), '2.tif': tiff([3, 4]) }), 'ambiguous-series', /2 series/);
  const beside = await read({ ...ctSeries(), ...files, 'bad.tif': tiff([1]).subarray(0, 30) });
  expect([beside.description, beside.warnings]).toEqual(['Chest', []]);
});

test('an OME companion file orders its slices', async () => {
  const places = ['b', 'a'].map(
    (name, z) => `<TiffData FirstZ="${z}" IFD="0"><UUID FileName="${name}.tif"/></TiffData>`,
  );
  const part = (value: number) => tiff([value], '<OME><BinaryOnly MetadataFile="c.ome"/></OME>');
  const files = { 'a.tif': part(1), 'c.ome': ome('SizeZ="2"', places.join('')) };
  expect(firsts(await open({ ...files, 'b.tif': part(2) }))).toEqual([2, 1]);
  await expectRefusal(open(files), 'missing-file', /"b\.tif" is missing/);
});

const circle = tiff([1, 2]);
circle.copy(circle, circle.length - 4, 4, 8);

test.each([
  [{ 'a.tif': tiff([1]) }, 'not-a-volume', /a\.tif is a TIFF with a single picture/],
  [{ 'a.tif': tiff([1, 2, 3], imageJ('images=3 channels=3')) }, 'not-a-volume', /3 channels of one picture/],
  [{ 'a.tif': tiff([1, 2, 3, 4], '{"shape": [2, 2, 2, 3]}') }, 'unsupported-format', /2 × 2 × 2 × 3/],
  [{ 'a.tif': tiff([1, 2]).subarray(0, -20) }, 'corrupt-file', /a\.tif .*cut short/],
  [{ 'a.tif': tiff([1, 2], imageJ('images=3')) }, 'corrupt-file', /a\.tif is cut short/],
  [{ 'a.tif': circle }, 'corrupt-file', /circle/],
  [{ '1.tif': tiff([1]), '2.tif': tiff([1], '', { width: 2 }) }, 'not-a-volume', /2\.tif has a page of 2 × 3/],
])('refuses by name (%#)', (files, code, cause) => expectRefusal(open(files), code, cause));

test('an LZW code that is not defined is an error', () => {
  expect(() => decodeLzw(Uint8Array.of(0x80, 0x10, 0x7f, 0xe0), 9)).toThrow(/not defined/);
});
