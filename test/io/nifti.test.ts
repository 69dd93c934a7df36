import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { niftiHeader } from './support/nifti.js';
import { bytesOf, codesOf, DIMS, expectGrid, expectRefusal, join, read, swapped, VOXELS } from './support/read.js';

const open = (header: any, data: any = VOXELS, options?: any) =>
  read({ 'ct.nii': join(niftiHeader(header), bytesOf(data)) }, options);

test.each([1, 2].flatMap((version) => [false, true].map((isBigEndian) => ({ version, isBigEndian }))))(
  'version $version, big-endian $isBigEndian: RAS becomes LPS',
  async (header) => {
    const volume = await open(header, header.isBigEndian ? swapped(VOXELS) : VOXELS);
    expect(volume).toMatchObject({ data: VOXELS, dims: DIMS, unit: 'hu', warnings: [], description: 'ct.nii' });
    expectGrid(volume, [-10, -20, 30], [-2, 0, 0], [0, -3, 0], [0, 0, 4]);
  },
);

test.each([
  [2, Uint8Array, 255, Uint8Array],
  [256, Int8Array, -128, Int16Array],
  [512, Uint16Array, 3000, Int16Array],
  [512, Uint16Array, 65535, Uint16Array],
  [8, Int32Array, -(2 ** 30) - 1, Int32Array],
  [768, Uint32Array, 2 ** 32 - 1, Uint32Array],
  [1024, BigInt64Array, -1000, Int16Array],
  [1280, BigUint64Array, 2 ** 40 + 1, Float64Array],
  [16, Float32Array, -1000, Int16Array],
  [64, Float64Array, 0.5, Float32Array],
])('data type %i, given as %o, keeps the value %d', async (datatype, Stored: any, last, Result: any) => {
  const values = Array.from(VOXELS, (_, i) => (i === 59 ? last : i));
  const stored = Stored.from(values, Stored.name.startsWith('Big') ? BigInt : Number);
  const volume = await open({ datatype, isBigEndian: true }, swapped(stored), { unit: 'relative' });
  expect(volume.data).toEqual(Result.from(values));
  expect(volume.warnings).toEqual([]);
});

test('values written before the array is widened survive', async () => {
  const data = Float32Array.from({ length: 64 ** 3 }, (_, i) => (i % 999) - 500).fill(0.25, -1);
  const volume = await open({ datatype: 16, dims: [64, 64, 64] }, data);
  expect(Buffer.compare(bytesOf(volume.data), bytesOf(data))).toBe(0);
});

test('scaling applies unless the slope is 0 or NaN', async () => {
  expect((await open({ scaling: [0.5, -3] })).data).toEqual(Float32Array.from(VOXELS, (value) => value / 2 - 3));
  expect((await open({ scaling: [3, -7] })).data).toEqual(VOXELS.map((value) => 3 * value - 7));
  for (const intercept of [31585, -31769]) {
    expect((await open({ scaling: [1, intercept] })).data).toEqual(
      Float32Array.from(VOXELS, (value) => value + intercept),
    );
  }
  for (const slope of [0, NaN]) expect((await open({ scaling: [slope, 7] })).data).toEqual(VOXELS);
});

test('NaN and infinity become empty, and do not decide the unit', async () => {
  const data = Float32Array.from(VOXELS).fill(NaN, 10, 11);
  expect((await open({ datatype: 16 }, data)).data[10]).toBe(-1000);
  const volume = await open({ datatype: 16 }, new Float32Array(60).fill(-Infinity, 59));
  expect([volume.unit, volume.data[59], codesOf(volume)]).toEqual(['relative', 0, ['not-hounsfield']]);
});

test.each([
  [1, 1000],
  [3, 0.001],
  [0, 1],
  [2 + 8, 1],
])('the unit code %i means %d mm', async (units, mm) => {
  expectGrid(await open({ units }), [-10 * mm, -20 * mm, 30 * mm], [-2 * mm, 0, 0]);
});

test('the qform is used without an sform: a quarter turn about z, with z flipped', async () => {
  const volume = await open({ sform: null, qform: [0, 0, Math.SQRT1_2, 1, 2, 3], pixdim: [-1, 2, 3, 4] });
  expectGrid(volume, [-1, -2, 3], [0, -2, 0], [3, 0, 0], [0, 0, -4]);
  expect(volume.warnings).toEqual([]);
});

test('a half turn whose quaternion is rounded stays a half turn', async () => {
  const volume = await open({ sform: null, qform: [Math.SQRT1_2, Math.SQRT1_2, 0, 0, 0, 0] });
  expectGrid(volume, [0, 0, 0], [0, -2, 0], [-3, 0, 0], [0, 0, -4]);
});

test('a doubtful orientation or size gets a warning', async () => {
  expect(codesOf(await open({ sform: null }))).toEqual(['unknown-orientation']);
  expect(codesOf(await open({ sform: new Array(12).fill(0) }))).toEqual(['unknown-orientation']);
  expect(codesOf(await open({ sform: null, pixdim: [1, 2, 3, 0] }))).toContain('unknown-spacing');
  const mirrored = await open({ qform: [0, 0, 0, 0, 0, 0], pixdim: [-1, 2, 3, 4] });
  expect(codesOf(mirrored)).toEqual(['conflicting-orientation']);
  expectGrid(mirrored, [-10, -20, 30], [-2, 0, 0], [0, -3, 0], [0, 0, 4]);
});

test('a scale that cannot be right is warned of', async () => {
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
  const unscaled = await open({ sform: identity });
  expect(unscaled.warnings).toEqual([{ code: 'doubtful-spacing', message: expect.stringContaining('2 × 3 × 4') }]);
  expectGrid(unscaled, [0, 0, 0], [-1, 0, 0], [0, -1, 0], [0, 0, 1]);
  expect(codesOf(await open({ units: 1 }))).toEqual(['doubtful-spacing']);
  for (const pixdim of [
    [1, 1, 1, 1],
    [1, 0, 0, 0],
  ]) {
    expect(codesOf(await open({ pixdim, sform: identity }))).toEqual([]);
    expect(codesOf(await open({ pixdim }))).toEqual([]);
  }
});

test('a 4D file opens its first volume, and extensions are skipped', async () => {
  const volume = await open(
    { dims: [...DIMS, 2], offset: 400 },
    join(new Uint8Array(48), bytesOf(VOXELS), new Uint8Array(120)),
  );
  expect([volume.data, codesOf(volume)]).toEqual([VOXELS, ['first-volume-only']]);
});

test('pairs are matched by name, compressed or not, and Analyze is warned of', async () => {
  const [header, data] = [niftiHeader({ magic: 'ni1' }), bytesOf(VOXELS)];
  for (const files of [
    { 'a/CT.HDR': header, 'a/CT.IMG': data, 'b/CT.IMG': new Uint8Array(120) },
    { 'ct.img.gz': gzipSync(data), 'ct.hdr': header },
    { 'ct.hdr.gz': gzipSync(header), 'ct.img': data },
  ]) {
    expect(await read(files)).toMatchObject({ data: VOXELS, warnings: [] });
  }
  expect(codesOf(await read({ 'ct.hdr': niftiHeader({ magic: '' }), 'ct.img': data }))).toEqual([
    'unknown-orientation',
  ]);
  await expectRefusal(read({ 'ct.hdr': header }), 'missing-file', /ct\.hdr.*ct\.img/);
});

test('several scans are a choice', async () => {
  const files = {
    'ct.nii': join(niftiHeader(), bytesOf(VOXELS)),
    'later.nii': join(niftiHeader(), bytesOf(VOXELS.toReversed())),
  };
  const { series } = await expectRefusal(read(files), 'ambiguous-series', /ct\.nii.*later\.nii/);
  expect((await read(files, { series: series[0].uid })).data).toEqual(VOXELS);
});

test.each([
  [{ dims: [1025, 1024, 1024] }, 'too-large', /2³⁰/],
  [{ dims: [1024, 1024, 1024] }, 'corrupt-file', /ct\.nii is cut short/],
  [{ dims: [4, -3, 5] }, 'corrupt-file', /sizes/],
  [{ dims: [4, 15] }, 'not-a-volume', /flat/],
  [{ dims: [4, 15, 1] }, 'not-a-volume', /flat/],
  [{ datatype: 128 }, 'unsupported-format', /colour/],
  [{ datatype: 32 }, 'unsupported-format', /complex/],
])('refuses %o', (header, code, message) => expectRefusal(open(header), code, message));

test.each([
  [{ qform: [0, 0, 1, 10, 20, 30] }, 'a turn of 180°'],
  [{ qform: [Math.sin(Math.PI / 180), 0, 0, 10, 20, 30] }, 'a turn of 2°'],
  [{ qform: [0, 0, 0, 13, 24, 30] }, 'a shift of 5 mm'],
  [{ qform: [0, 0, 0, 10, 20, 30], pixdim: [1, 2, 3, 5] }, 'the size of a voxel'],
])('a qform %o that contradicts the sform is warned of', async (header, mention) => {
  const volume = await open(header);
  expect(volume.warnings).toEqual([{ code: 'conflicting-orientation', message: expect.stringContaining(mention) }]);
  expectGrid(volume, [-10, -20, 30], [-2, 0, 0], [0, -3, 0], [0, 0, 4]);
});

test('rounding, and a gantry tilt that no qform can hold, are no contradiction', async () => {
  expect(codesOf(await open({ qform: [1e-4, 0, 0, 10.001, 20, 30] }))).toEqual([]);
  const tilted = [2, 0, 0, 10, 0, 3, 1.5, 20, 0, 0, 4, 30];
  for (const b of [0, -0.09]) expect(codesOf(await open({ sform: tilted, qform: [b, 0, 0, 10, 20, 30] }))).toEqual([]);
});
