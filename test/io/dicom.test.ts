import { expect, test } from 'vitest';
import {
  BIG_ENDIAN,
  ctSeries,
  ctSlice,
  DEFLATED,
  dicom,
  enhancedCt,
  EXPLICIT,
  GE_PRIVATE,
  IMPLICIT,
} from './support/dicom.js';
import { codesOf, DIMS, expectGrid, expectRefusal, join, read, VOXELS } from './support/read.js';

const stored = (k: number) => VOXELS.slice(12 * k, 12 * k + 12);

test.each([
  { syntax: EXPLICIT },
  { syntax: IMPLICIT },
  { syntax: BIG_ENDIAN },
  { syntax: DEFLATED },
  { syntax: GE_PRIVATE },
  { syntax: EXPLICIT, isBare: true },
  { syntax: IMPLICIT, isBare: true },
  { syntax: BIG_ENDIAN, isBare: true },
])('reads %o, past an icon, a long private attribute and a 64-bit one', async (options) => {
  const icon = { '00280010': ['US', 1], '7fe00010': ['OW', Uint16Array.of(1)] };
  const extras: any = {
    '00091001': ['UN', new Uint8Array(20000)],
    '00880200': ['SQ', [icon]],
    '7fe00001': ['OV', new Uint8Array(8)],
  };
  const volume = await read(ctSeries(() => extras, options));
  expect(volume).toMatchObject({
    data: VOXELS,
    dims: DIMS,
    unit: 'hu',
    warnings: [],
    description: 'Chest',
    patientPosition: 'HFS',
  });
  expect(volume.dicom).toEqual({
    modality: 'CT',
    seriesUid: '1.2.3',
    studyUid: '1.2.1',
    frameOfReferenceUid: '1.2.2',
    patientName: 'Phantom^Ramp',
    patientId: 'P1',
  });
  expectGrid(volume, [10, 20, 30], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
});

test('slices are ordered along their normal, whatever their numbers say', async () => {
  const volume = await read(
    ctSeries((k) => ({
      '00200013': ['IS', (k * 3) % 5],
      '00200032': ['DS', `-${k},5\\0\\0`],
      '00200037': ['DS', [0, 1, 0, 0, 0, -1]],
    })),
  );
  expect(volume.data).toEqual(VOXELS);
  expectGrid(volume, [-0.5, 0, 0], [0, 2, 0], [0, 0, -3], [-1, 0, 0]);
});

test('a tilted gantry gives a shear, from the positions and not the tilt attribute', async () => {
  const volume = await read(ctSeries(() => ({ '00181120': ['DS', -5], '00200037': ['DS', [1, 0, 0, 0, 0.8, 0.6]] })));
  expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
  expectGrid(volume, [10, 20, 30], [2, 0, 0], [0, 2.4, 1.8], [0, 0, 4]);
});

test('positions rounded to one decimal are still even', async () => {
  const volume = await read(ctSeries((k) => ({ '00200032': ['DS', [0, 0, (0.625 * k).toFixed(1)]] })));
  expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
});

test('a missing slice is interpolated, but labels are not blended', async () => {
  const files = ctSeries();
  delete files['2.dcm'];
  const volume = await read(files);
  expect([volume.data, codesOf(volume)]).toEqual([VOXELS, ['uneven-slices']]);
  expect(volume.warnings[0].message).toMatch(/from 4 to 8 mm/);
  expect([stored(1), stored(3)]).toContainEqual((await read(files, { unit: 'relative' })).data.slice(24, 36));
});

test.each([[[0, 1, 2, 5, 8]], [[0, 3, 6, 7, 8]], [[0, 0.3, ...Array.from({ length: 20 }, (_, k) => k + 1), 23]]])(
  'slices of a ramp at %j become the ramp at the finest common spacing',
  async (heights) => {
    const volume = await read(
      ctSeries(
        (k) => ({
          '00200032': ['DS', [0, 0, heights[k]]],
          '7fe00010': ['OW', new Uint16Array(12).fill(100 * heights[k])],
        }),
        { count: heights.length },
      ),
    );
    expect(volume.data).toEqual(
      Int16Array.from({ length: (heights.at(-1)! + 1) * 12 }, (_, i) => 100 * Math.floor(i / 12) - 1000),
    );
    expectGrid(volume, [0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 1]);
  },
);

test('a slice that is shifted in its plane is put in its place', async () => {
  const volume = await read(ctSeries((k) => (k === 2 ? { '00200032': ['DS', [12, 20, 38]] } : {})));
  expect([...volume.data.slice(24, 28)]).toEqual([-1000, ...VOXELS.slice(24, 27)]);
  expect(codesOf(volume)).toEqual(['uneven-slices']);
});

test('each slice has its own rescale, and fractions are kept', async () => {
  const volume = await read(ctSeries((k) => (k === 4 ? { '00281052': ['DS', '-0,25'], '00281053': ['DS', 2] } : {})));
  expect(volume.data).toEqual(Float32Array.from(VOXELS, (value, i) => (i < 48 ? value : 2 * (value + 1000) - 0.25)));
});

test.each([
  ['junk above 12 signed bits', 11, (value) => (value & 0xfff) | 0x5000],
  ['12 signed bits at the top', 15, (value) => (value << 4) | 5],
])('%s', async (_, highBit, pack) => {
  const signed: any = { '00280102': ['US', highBit], '00280103': ['US', 1], '00281052': undefined };
  expect((await read(ctSeries((k) => ({ ...signed, '7fe00010': ['OW', stored(k).map(pack)] })))).data).toEqual(VOXELS);
});

test('8 and 32 bits, and floats', async () => {
  const bits = (count: number): any => ({
    '00280100': ['US', count],
    '00280101': ['US', count],
    '00280102': ['US', count - 1],
  });
  const bytes = (k: number) => Uint8Array.from({ length: 12 }, (_, i) => 12 * k + i);
  for (const files of [
    ctSeries((k) => ({ ...bits(8), '00281053': ['DS', 37], '7fe00010': ['OW', bytes(k)] }), { syntax: BIG_ENDIAN }),
    ctSeries((k) => ({
      ...bits(32),
      '00280103': ['US', 1],
      '00281052': undefined,
      '7fe00010': ['OW', Int32Array.from(stored(k))],
    })),
    ctSeries((k) => ({
      ...bits(32),
      '00281052': undefined,
      '7fe00010': undefined,
      '7fe00008': ['OF', Float32Array.from(stored(k))],
    })),
  ]) {
    expect((await read(files)).data).toEqual(VOXELS);
  }
});

test('padding and its range become empty, in either unit', async () => {
  const padding: any = { '00280120': ['US', 37 * 59], '00280121': ['US', 37 * 57] };
  expect((await read(ctSeries(() => padding))).data).toEqual(VOXELS.slice().fill(-1000, 57));
  expect((await read(ctSeries(() => ({ ...padding, '00080060': ['CS', 'OT'] })))).data).toEqual(
    VOXELS.slice().fill(-1000, 57),
  );
  expect(
    (
      await read(
        ctSeries(() => padding),
        { unit: 'relative' },
      )
    ).data,
  ).toEqual(VOXELS.slice().fill(0, 57));
});

test('what is not in Hounsfield units is relative, unless the caller says otherwise', async () => {
  const mr = ctSeries(() => ({ '00080060': ['CS', 'MR'], '00281052': undefined }));
  const microCt = ctSeries(() => ({ '00281052': undefined, '00281054': ['LO', 'US'] }));
  for (const files of [mr, microCt]) {
    expect(await read(files)).toMatchObject({ unit: 'relative', warnings: [{ code: 'not-hounsfield' }] });
    expect(await read(files, { unit: 'hu' })).toMatchObject({ unit: 'hu', warnings: [] });
  }
  expect(await read(ctSeries(() => ({ '00281052': undefined })))).toMatchObject({
    unit: 'hu',
    warnings: [{ code: 'doubtful-values' }],
  });
});

test('slices without positions are stacked by number, with a warning', async () => {
  const volume = await read(ctSeries(() => ({ '00200032': undefined, '00180050': ['DS', 4] })));
  expect([volume.data, codesOf(volume)]).toEqual([VOXELS, ['unknown-orientation']]);
  expectGrid(volume, [0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
});

test.each([EXPLICIT, IMPLICIT, DEFLATED])('an enhanced image in %s, with its frames out of order', async (syntax) => {
  const volume = await read({ ct: dicom(enhancedCt([3, 0, 4, 1, 2]), syntax) });
  expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
  expectGrid(volume, [10, 20, 30], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
});

// The names are the examples of DICOM PS3.5, annexes H to J.
test.each([
  ['ISO_IR 100', 'Sch\xe4del <b>', 'Schädel <b>'],
  ['ISO_IR 144', '\xbb\xee\xda', 'Люк'],
  ['ISO_IR 192', '\xe7\x8e\x8b\n', '王'],
  ['GB18030', '\xcd\xf5', '王'],
  ['\\ISO 2022 IR 87', 'Yamada=\x1b$B;3ED\x1b(B^', 'Yamada=山田^'],
  ['\\ISO 2022 IR 149', 'Hong=\x1b$)C\xc8\xab', 'Hong=홍'],
])('the character set %s', async (set, bytes, text) => {
  const volume = await read(ctSeries(() => ({ '00080005': ['CS', set], '0008103e': ['LO', join(bytes)] })));
  expect(volume.description).toBe(text);
});

test.each([EXPLICIT, DEFLATED])('a slice in %s that is cut anywhere is named', async (syntax) => {
  const files = ctSeries(undefined, { syntax });
  for (let length = 132; length < files['3.dcm'].length - 2; length += 7) {
    await expectRefusal(
      read({ ...files, '3.dcm': files['3.dcm'].slice(0, length) }),
      'corrupt-file',
      /^3\.dcm is cut short/,
    );
  }
  expect(codesOf(await read({ ...files, '4.dcm': '' }))).toEqual(['skipped-files']);
});

test('a header past the limit is refused', () =>
  expectRefusal(read(ctSeries(() => ({ '00280010': ['US', 60000], '00280011': ['US', 60000] }))), 'too-large', /2³⁰/));

test.each([
  [{}, /single image/],
  [{ '00080008': ['CS', 'ORIGINAL\\PRIMARY\\LOCALIZER'] }, /scout/],
  [{ '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.481.3'] }, /structure set/],
])('one file with %o is no volume', (changes: any, message) =>
  expectRefusal(read({ a: dicom(ctSlice(0, changes)) }), 'not-a-volume', message),
);

/** The items of a sequence, as an implicit file holds them, without the delimiter. */
const implicitItems = (items: any) => dicom({ '00080008': ['SQ', items] }, IMPLICIT, { isBare: true }).slice(8, -8);

test.each([EXPLICIT, BIG_ENDIAN])('functional groups stored as UN are read in %s', async (syntax) => {
  const image = enhancedCt([3, 0, 4, 1, 2]);
  for (const tag of ['52009229', '52009230']) image[tag] = ['UN', implicitItems(image[tag]![1])];
  const volume = await read({ ct: dicom(image, syntax) });
  expect(volume).toMatchObject({ data: VOXELS, warnings: [] });
  expectGrid(volume, [10, 20, 30], [2, 0, 0], [0, 3, 0], [0, 0, 4]);
});

test.each([
  ['implicit items', implicitItems([{ '00290010': ['LO', 'ACME'] }])],
  ['an item that is too long', join('\xfe\xff\0\xe0\xff\xff\0\0abcd')],
  ['no items', join('not items at all')],
])('a private sequence with %s does not block the pixels', async (_, value) => {
  const files = ctSeries(() => ({ '00191040': ['SQ', value] }));
  expect(await read(files)).toMatchObject({ data: VOXELS, warnings: [] });
  for (const [name, bytes] of Object.entries(files)) {
    const start = Buffer.from(bytes).indexOf('\x19\0\x40\x10SQ') + 8;
    const rest = bytes.subarray(start + 4 + value.length);
    files[name] = join(bytes.subarray(0, start), '\xff\xff\xff\xff', value, '\xfe\xff\xdd\xe0\0\0\0\0', rest);
  }
  expect(await read(files)).toMatchObject({ data: VOXELS, warnings: [] });
});

test('a Modality LUT of 4096 entries is read whole', async () => {
  const table = {
    '00283002': ['OW', Uint16Array.of(4096, 0, 16)],
    '00283004': ['LO', 'HU'],
    '00283006': ['OW', Int16Array.from({ length: 4096 }, (_, stored) => stored - 1000)],
  };
  const files = ctSeries(() => ({ '00281052': undefined, '00281053': undefined, '00283000': ['SQ', [table]] }));
  expect((await read(files, { unit: 'hu' })).data).toEqual(VOXELS);
});

test.each([
  [-1024, 4095],
  [-16383, 16383],
  [16383, 16383],
  [-1024, 33000],
  [1000, 65535],
])('an intercept of %i is added exactly to stored numbers of up to %i', async (intercept, top) => {
  const pixels = Uint16Array.of(0, 0, top, 0, 0, top, top, top, 1, 1023, 1024, 1025);
  const changes: any = { '00280101': ['US', 16], '00281052': ['DS', intercept], '7fe00010': ['OW', pixels] };
  const { data } = await read(
    ctSeries(() => changes, { count: 2 }),
    { unit: 'hu' },
  );
  expect([...data]).toEqual([...pixels, ...pixels].map((value) => value + intercept));
});
