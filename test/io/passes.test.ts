// Several passes under one Series Instance UID. Each slice holds its pass's number and its own height.
import { expect, test } from 'vitest';
import { seeded } from '../support/random.js';
import { ctSlice, dicom, type Attributes } from './support/dicom.js';
import { codesOf, read } from './support/read.js';

interface Cut {
  pass: number;
  z: number;
  tags: Attributes;
}

const steps = (from: number, count: number, step = 2.5) => Array.from({ length: count }, (_, k) => from + k * step);
const pass = (number: number, heights: number[], tags: Attributes | ((k: number) => Attributes) = {}): Cut[] =>
  heights.map((z, k) => ({ pass: number, z, tags: typeof tags === 'function' ? tags(k) : tags }));
const acquisition = (number: number): Attributes => ({ '00200012': ['IS', number] });
const byHeight = (cuts: Cut[]) => cuts.toSorted((a, b) => a.z - b.z);

/** The slices are numbered in the order given. Their UIDs and the files' names and order are random. */
function filesOf(cuts: Cut[], random = seeded(1)) {
  const files = cuts.map(({ pass, z, tags }, i): [string, Uint8Array] => [
    `IM${Math.floor(random(0, 1e9))}`,
    dicom(
      ctSlice(i, {
        '00080018': ['UI', `1.2.${Math.floor(random(0, 1e9))}`],
        '00180050': ['DS', 2.5],
        '00200032': ['DS', [0, 0, z]],
        '00281052': ['DS', 0],
        '00280101': ['US', 16],
        '00280103': ['US', 1],
        '7fe00010': ['OW', Int16Array.of(pass, 20 * z, ...new Array(10).fill(-1000))],
        ...tags,
      }),
    ),
  ]);
  return Object.fromEntries(files.sort(([a], [b]) => a.localeCompare(b)));
}

async function offers(files) {
  const volumes = await read(files).then(
    (one) => [one],
    (error) => Promise.all((error.series ?? expect.fail(error.message)).map(({ uid }) => read(files, { series: uid }))),
  );
  return volumes.map((volume: any) => {
    const at = (offset: number) => steps(0, volume.dims[2], 12).map((start) => volume.data[start + offset]);
    const [passes, heights] = [[...new Set(at(0))].join('+'), at(1).map((value) => value / 20)];
    const summary = [`${passes}: ${heights[0]}…${heights.at(-1)} × ${heights.length}`, ...codesOf(volume)].join(' ');
    return { summary, passes, heights, description: volume.description };
  });
}

const EIGHT = steps(0, 8);
const BOTH = ['1: 0…17.5 × 8', '2: 0…17.5 × 8'];
const twice = (tag: string, vr: string, values: any[]) =>
  [0, 1].flatMap((i) => pass(i + 1, EIGHT, (k) => ({ [tag]: [vr, values[i]], '00200013': ['IS', k] })));

test.each<[string, Cut[], string[], string[]?]>([
  [
    'overlapping acquisitions',
    [
      pass(1, steps(10, 6), acquisition(1)),
      pass(2, steps(25, 8), acquisition(2)),
      pass(3, steps(0, 12), acquisition(3)),
    ].flat(),
    ['1: 10…22.5 × 6', '2: 25…42.5 × 8', '3: 0…27.5 × 12'],
    ['acquisition 1', 'acquisition 2', 'acquisition 3'],
  ],
  [
    'passes in axial steps',
    [
      pass(1, steps(10, 8), (k) => acquisition(1 + (k >> 2))),
      pass(2, steps(0, 14), (k) => acquisition(3 + (k >> 2))),
    ].flat(),
    ['1: 10…27.5 × 8', '2: 0…32.5 × 14'],
    ['acquisitions 1–2', 'acquisitions 3–6'],
  ],
  [
    'an acquisition for each slice',
    [pass(1, steps(10, 8), acquisition), pass(2, EIGHT, (k) => acquisition(8 + k))].flat(),
    ['1: 10…27.5 × 8', '2: 0…17.5 × 8'],
  ],
  [
    'half a step apart, renumbered by position',
    byHeight([pass(1, EIGHT, acquisition(1)), pass(2, steps(1.25, 8), acquisition(2))].flat()),
    ['1: 0…17.5 × 8', '2: 1.25…18.75 × 8'],
  ],
  [
    'half a step apart, with no acquisition numbers',
    [pass(1, EIGHT), pass(2, steps(1.25, 8))].flat(),
    ['1: 0…17.5 × 8', '2: 1.25…18.75 × 8'],
    ['phase 1', 'phase 2'],
  ],
  [
    'half a step apart, told only by their times',
    byHeight([1, 2].flatMap((n) => pass(n, steps(1.25 * n, 8), { '00080032': ['TM', `10150${n}`] }))),
    ['1: 1.25…18.75 × 8', '2: 2.5…20 × 8'],
  ],
  ['there and back', [pass(1, EIGHT), pass(2, steps(25, 8, -2.5))].flat(), ['1: 0…17.5 × 8', '2: 7.5…25 × 8']],
  [
    'a phase that lacks a slice',
    [pass(1, EIGHT.toSpliced(3, 1)), pass(2, EIGHT)].flat(),
    ['1: 0…17.5 × 8 uneven-slices', BOTH[1]],
  ],
  ['phases numbered position by position', byHeight([pass(1, EIGHT), pass(2, EIGHT)].flat()), BOTH],
  [
    'the same, with a slice lost',
    byHeight([pass(1, EIGHT), pass(2, EIGHT)].flat())
      .map((cut, i): Cut => ({ ...cut, tags: { '00200013': ['IS', i] } }))
      .toSpliced(6, 1),
    ['1: 0…17.5 × 8 uneven-slices', BOTH[1]],
  ],
  [
    'a cine at each position of the table',
    [0, 1].flatMap((slab) => [1, 2].flatMap((phase) => pass(phase, steps(10 * slab, 4), acquisition(slab)))),
    BOTH,
  ],
  [
    'cardiac phases whose slabs share a slice, and have trigger times of their own',
    [0, 1].flatMap((slab) =>
      [1, 2].flatMap((phase) =>
        pass(phase, steps(10 * slab, 5 - slab), {
          ...acquisition(slab),
          '00181060': ['DS', 300 * phase + 7 * slab],
          '00209241': ['FL', Float32Array.of(35 * phase)],
        }),
      ),
    ),
    BOTH,
    ['cardiac phase 35%', 'cardiac phase 70%'],
  ],
  ['two energies', twice('00180060', 'DS', [80, 140]), BOTH, ['kV 80', 'kV 140']],
  ['two acquisition times', twice('00080032', 'TM', ['101500', '101530.25']), BOTH, ['at 10:15:00', 'at 10:15:30']],
  ['two patients', twice('00100020', 'LO', ['A', 'B']), BOTH, ['patient A', 'patient B']],
  [
    'two studies that adjoin',
    [pass(1, EIGHT, { '0020000d': ['UI', '1.8'] }), pass(2, steps(20, 8))].flat(),
    ['1: 0…17.5 × 8', '2: 20…37.5 × 8'],
    ['study 1', 'study 2'],
  ],
  [
    'two energies at two times',
    [1, 2, 3, 4].flatMap((n) => pass(n, EIGHT, { ...acquisition((n + 1) >> 1), '00180060': ['DS', n % 2 ? 80 : 140] })),
    [1, 3, 2, 4].map((n) => `${n}: 0…17.5 × 8`),
    ['kV 80, acquisition 1', 'kV 80, acquisition 2', 'kV 140, acquisition 1', 'kV 140, acquisition 2'],
  ],
  [
    'thick and thin slices',
    [pass(1, EIGHT), pass(2, steps(1.25, 4, 5), { '00180050': ['DS', 5] })].flat(),
    ['1: 0…17.5 × 8', '2: 1.25…16.25 × 4'],
    ['thickness 2.5', 'thickness 5'],
  ],
  [
    'two gantry tilts',
    [pass(1, EIGHT), pass(2, EIGHT, { '00200037': ['DS', [1, 0, 0, 0, 0.9659258, -0.258819]] })].flat(),
    BOTH,
    ['tilt 0°', 'tilt -15°'],
  ],
  [
    'two fields of view side by side, with the same numbers',
    [1, 2].flatMap((n) => pass(n, EIGHT, (k) => ({ '00200013': ['IS', k], '00200032': ['DS', [90 * n, 0, 2.5 * k]] }))),
    BOTH,
  ],
])('%s are a choice', async (_, cuts, expected, labels) => {
  const got = await offers(filesOf(cuts));
  expect(got.map(({ summary }) => summary)).toEqual(expected);
  if (labels) expect(got.map(({ description }) => description)).toEqual(labels.map((label) => `Chest, ${label}`));
});

test.each<[string, Cut[], string]>([
  [
    'passes that adjoin',
    [pass(1, steps(20, 5), acquisition(1)), pass(2, EIGHT, acquisition(2))].flat(),
    '2+1: 0…30 × 13',
  ],
  [
    'slabs that share a slice',
    [pass(1, EIGHT, acquisition(1)), pass(1, steps(17.5, 5), acquisition(2))].flat(),
    '1: 0…27.5 × 12',
  ],
  ['the same, with no numbers', [pass(1, steps(17.5, 5)), pass(1, EIGHT)].flat(), '1: 0…27.5 × 12'],
  ['slices acquired odd, then even', [pass(1, steps(0, 6, 5)), pass(1, steps(2.5, 6, 5))].flat(), '1: 0…27.5 × 12'],
  [
    'thin slices between thick ones',
    pass(1, [...steps(0, 6, 5), ...steps(27.5, 4), ...steps(40, 6, 5)], (k) => ({
      ...acquisition(k >= 6 && k < 10 ? 2 : 1),
      '00180050': ['DS', k >= 6 && k < 10 ? 2.5 : 5],
    })),
    '1: 0…65 × 27 uneven-slices',
  ],
  ['files with a study each', pass(1, EIGHT, (k) => ({ '0020000d': ['UI', `1.${k}`] })), '1: 0…17.5 × 8'],
  ['slices and one taken again', [pass(1, EIGHT), pass(2, [5])].flat(), '1: 0…17.5 × 8 skipped-files'],
  [
    'slices and a localiser',
    [pass(2, [5], { '00080008': ['CS', 'ORIGINAL\\PRIMARY\\LOCALIZER'] }), pass(1, EIGHT)].flat(),
    '1: 0…17.5 × 8',
  ],
  [
    'positions without an orientation',
    pass(1, EIGHT.toReversed(), { '00200037': undefined }),
    '1: 0…17.5 × 8 unknown-orientation',
  ],
])('%s are one volume', async (_, cuts, expected) => {
  expect((await offers(filesOf(cuts))).map(({ summary }) => summary)).toEqual([expected]);
});

test('repeats that nothing tells apart come with a warning', async () => {
  for (const cuts of [twice('00200012', 'IS', [1, 1]), twice('00080018', 'UI', ['1.1', '1.1'])]) {
    const got = await offers(filesOf(cuts));
    expect(got.map(({ summary }) => summary.endsWith('× 8 mixed-passes'))).toEqual([true, true]);
  }
});

test('any shuffle of any mix of series gives back the volumes that went in', async () => {
  for (let seed = 0; seed < Number(process.env.MIXES ?? 40); seed++) {
    const random = seeded(seed);
    const whole = (low: number, high: number) => Math.floor(random(low, high + 1));
    const expected: { passes: string; heights: number[] }[] = [];
    const cuts = steps(1, whole(1, 3), 1).flatMap((series) => {
      const [kind, isRising] = [whole(0, 4), random() < 0.5];
      // How this series marks its passes: not at all, by acquisition, in axial steps, by energy, or by patient.
      const marks: (n: number, k: number) => Attributes = [
        () => ({}),
        (n) => acquisition(n),
        (n, k) => acquisition(100 * n + (k >> 2)),
        (n, k) => ({ '00180060': ['DS', 20 * n], '00200013': ['IS', k] }),
        (n, k) => ({ '00100020': ['LO', `P${n}`], '00200013': ['IS', k] }),
      ][kind] as any;
      return steps(10 * series, whole(1, 4), 1).flatMap((n) => {
        // All passes cover the heights from 0 to 12.5.
        const step = [1.25, 2.5, 2.5][whole(0, 2)];
        const from = -step * whole(1, 5) + [0, 0, 0.5, step / 2][whole(0, 3)];
        const heights = steps(from, Math.ceil((12.5 - from) / step) + whole(3, 7), step).map(
          (z) => Math.round(20 * z) / 20,
        );
        expected.push({ passes: String(n), heights });
        const common: Attributes = { '0020000e': ['UI', `1.${series}`], '00180050': ['DS', step] };
        // Where unmarked passes turn round, the slice at the turn could be either's.
        return pass(n, (kind ? random() < 0.5 : isRising) ? heights : heights.toReversed(), (k) => ({
          ...common,
          ...marks(n, k),
        }));
      });
    });
    const files = filesOf(cuts, random);
    for (const name of Object.keys(files)) if (random() < 0.1) files[`copy of ${name}`] = files[name];
    const got = (await offers(files)).sort((a, b) => a.passes.localeCompare(b.passes));
    expect(got, `seed ${seed}`).toMatchObject(expected);
  }
});
