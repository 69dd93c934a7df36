import { expect, test } from 'vitest';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { BIG_ENDIAN, ctSeries, EXPLICIT, IMPLICIT } from './support/dicom.js';
import { codesOf, expectRefusal, read } from './support/read.js';

const SIDE = 16;
/** A square of the body, in air, in a round field of view. */
function pixels(air, body, corner = air) {
  return Int16Array.from({ length: SIDE * SIDE }, (_, i) => {
    const [x, y] = [(i % SIDE) - 7.5, Math.floor(i / SIDE) - 7.5];
    return Math.hypot(x, y) > 8 ? corner : Math.max(Math.abs(x), Math.abs(y)) < 4 ? body : air;
  });
}

const series = (stored, changes = {}, syntax = EXPLICIT) =>
  ctSeries(
    () => ({
      '00280010': ['US', SIDE],
      '00280011': ['US', SIDE],
      '00280101': ['US', 16],
      '00280102': ['US', 15],
      '00280103': ['US', 1],
      '00281052': ['DS', 0],
      '7fe00010': ['OW', stored],
      ...changes,
    }),
    { syntax },
  );
const firstSlice = ({ data }) => [...data.subarray(0, SIDE * SIDE)];
const WATER_IN_AIR = [...pixels(-1000, 0)];

test('MONOCHROME1 is inverted where air is brightest, and left where it only asks for an inverted display', async () => {
  const monochrome1 = { '00280004': ['CS', 'MONOCHROME1'] };
  const inverted = await read(series(pixels(4095, 500), monochrome1));
  expect([firstSlice(inverted), codesOf(inverted)]).toEqual([WATER_IN_AIR, ['not-hounsfield']]);
  const plain = await read(series(pixels(-1000, 0), monochrome1));
  expect([firstSlice(plain), codesOf(plain)]).toEqual([WATER_IN_AIR, []]);
});

test.each([EXPLICIT, IMPLICIT, BIG_ENDIAN])(
  'a Modality LUT in %s is applied, and clamps at its ends',
  async (syntax) => {
    const table = (count) => ({
      '00281052': undefined,
      '00281053': undefined,
      '00283000': [
        'SQ',
        [
          {
            '00283002': ['OW', Uint16Array.of(count, 10, 16)],
            '00283004': ['LO', 'HU'],
            '00283006': ['OW', Int16Array.of(-1000, 77, 0)],
          },
        ],
      ],
    });
    const volume = await read(series(pixels(3, 12), table(3), syntax));
    expect([firstSlice(volume), volume.unit, codesOf(volume)]).toEqual([WATER_IN_AIR, 'hu', []]);
    await expectRefusal(read(series(pixels(3, 12), table(9), syntax)), 'corrupt-file', /Modality LUT/);
  },
);

test("an iodine map's air is empty, and the warning names its Rescale Type", async () => {
  const volume = await read(series(pixels(0, 5, -1024), { '00281054': ['LO', 'MGML'] }));
  expect([firstSlice(volume), volume.unit]).toEqual([[...pixels(0, 5)], 'relative']);
  expect(volume.warnings[0].message).toContain('MGML');
});

test('an MR scan says that it is one', async () => {
  const volume = await read(series(pixels(3, 400), { '00080060': ['CS', 'MR'] }));
  expect([firstSlice(volume), volume.unit]).toEqual([[...pixels(3, 400)], 'relative']);
  expect(volume.warnings[0].message).toContain('an MR scan');
});

test.each([undefined, 'hu'])(
  'a padding value of 0 clears the corners and not the water, with unit %s',
  async (unit) => {
    const volume = await read(series(pixels(-1000, 0, 0), { '00280120': ['SS', 0] }), { unit });
    expect([firstSlice(volume), codesOf(volume)]).toEqual([WATER_IN_AIR, []]);
  },
);

test('air and water rescale a series, and its padding stays empty', async () => {
  const files = Object.values(series(pixels(-9000, -8000, 500), { '00280120': ['SS', 500] }));
  const volume = await loadVolume(files, { air: -9000, water: -8000 });
  expect([firstSlice(volume), codesOf(volume)]).toEqual([WATER_IN_AIR, []]);
  await expectRefusal(loadVolume(files, { air: 1, water: 1 }), 'invalid-option', /two different numbers/);
  await expectRefusal(loadVolume(files, { air: 1, unit: 'hu' }), 'invalid-option', /cannot go with/);
});
