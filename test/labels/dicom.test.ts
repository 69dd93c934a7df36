import { describe, expect, test } from 'vitest';
import { transformPoint } from '../../src/core/vec.js';
import { dicom, IMPLICIT, type Attributes } from '../io/support/dicom.js';
import { codesOf, expectRefusal } from '../io/support/read.js';
import { OBLIQUE, sampled } from '../volume/support.js';
import { both, labelsOf, listOf, liver, maskOf, rib, SCAN, tumour, voxels } from './support.js';

describe('a DICOM SEG', () => {
  // 11 × 9 pixels, so that no frame ends on a byte.
  const frameOf = (valueAt: any, z: number) => voxels((x, y) => valueAt(x + 1, y, z), [11, 9, 1]);
  const packBits = (bits: number[]) =>
    new Uint8Array(Math.ceil(bits.length / 8)).map((_, i) =>
      bits.slice(8 * i, 8 * i + 8).reduce((sum, bit, k) => sum + (bit << k), 0),
    );

  function seg(type: string, frames: [segment: number, z: number][], pixels: Uint8Array, changes: Attributes = {}) {
    const bits = type === 'BINARY' ? 1 : 8;
    const segment = (number: number, label: string, more = {}): Attributes => ({
      '00620004': ['US', number],
      '00620005': ['LO', label],
      ...more,
    });
    // Pure red, as DCMTK writes it.
    const red = { '0062000d': ['OW', Uint16Array.of(34891, 53480, 50167)] };
    const file = dicom({
      '00080016': ['UI', `1.2.840.10008.5.1.4.1.1.66.${type === 'LABELMAP' ? 7 : 4}`],
      '00080060': ['CS', 'SEG'],
      '00200052': ['UI', '1.2.2'],
      '00280008': ['IS', frames.length],
      '00280010': ['US', 9],
      '00280011': ['US', 11],
      '00280100': ['US', bits],
      '00620001': ['CS', type],
      '00620002': ['SQ', [segment(5, 'liver', red), segment(7, 'other')]],
      '52009229': [
        'SQ',
        [
          {
            '00209116': ['SQ', [{ '00200037': ['DS', [1, 0, 0, 0, 1, 0]] }]],
            '00289110': ['SQ', [{ '00280030': ['DS', [3, 2]], '00180050': ['DS', 4] }]],
          },
        ],
      ],
      '52009230': [
        'SQ',
        frames.map(([number, z]) => ({
          '00209113': ['SQ', [{ '00200032': ['DS', [12, 20, 30 + 4 * z]] }]],
          '0062000a': number ? ['SQ', [{ '0062000b': ['US', number] }]] : undefined,
        })),
      ],
      '7fe00010': ['OB', pixels],
      ...changes,
    });
    return { 'seg.dcm': file };
  }

  const frames: [number, number][] = [
    [7, 3],
    [5, 4],
    [5, 1],
    [7, 2],
    [5, 2],
  ];
  const bits = frames.map(([number, z]) => frameOf(number === 5 ? liver : tumour, z));
  const withGap = voxels((x, y, z) => liver(x, y, z) && z !== 3);

  test.each([
    ['bits that run across frames', seg('BINARY', frames, packBits(bits.flat())), []],
    ['frames padded to a byte', seg('BINARY', frames, Buffer.concat(bits.map(packBits))), []],
    [
      'fractions',
      seg(
        'FRACTIONAL',
        frames,
        Uint8Array.from(bits.flat(), (bit) => (bit ? 50 : 49)),
        { '0062000e': ['US', 100] },
      ),
      ['fractional-labels'],
    ],
  ])('has %s, overlaps and gaps', async (_, files, codes) => {
    const labels = await labelsOf(files);
    expect([listOf(labels), labels.structures[0].color, codesOf(labels)]).toEqual([
      '5 liver, 7 other',
      '#ff0000',
      codes,
    ]);
    expect([maskOf(labels, 5), maskOf(labels, 7)]).toEqual([withGap, voxels(tumour)]);
  });

  test('is a label map, whose padding is no structure', async () => {
    const planes = [0, 1, 2, 3, 4, 5, 6, 7];
    const pixels = Uint8Array.from(
      planes.flatMap((z) => frameOf(both, z)),
      (value) => value || 9,
    );
    const labels = await labelsOf(
      seg(
        'LABELMAP',
        planes.map((z) => [0, z]),
        pixels,
        { '00280120': ['US', 9] },
      ),
    );
    expect([listOf(labels), maskOf(labels, 5), maskOf(labels, 7)]).toEqual([
      '5 liver, 7 other',
      voxels(liver),
      voxels(rib),
    ]);
  });

  test('of another frame of reference is warned of, and one that is cut short refused', async () => {
    const files = seg('BINARY', frames, packBits(bits.flat()));
    expect(codesOf(await labelsOf(files, { ...SCAN, frameOfReferenceUid: '1.2.9' }))).toEqual([
      'other-frame-of-reference',
    ]);
    await expectRefusal(
      labelsOf({ 'seg.dcm': files['seg.dcm'].slice(0, -9) }),
      'corrupt-file',
      /seg\.dcm is cut short/,
    );
  });
});

describe('a structure set', () => {
  type Roi = [name: string, contours: number[][][], type?: string];
  const set = (...rois: Roi[]) => ({
    'rs.dcm': dicom(
      {
        '00080016': ['UI', '1.2.840.10008.5.1.4.1.1.481.3'],
        '00080060': ['CS', 'RTSTRUCT'],
        '30060020': [
          'SQ',
          rois.map(([name], i) => ({
            '30060022': ['IS', i + 1],
            '30060024': ['UI', '1.2.2'],
            '30060026': ['LO', name],
          })),
        ],
        '30060039': [
          'SQ',
          rois
            .map(([, contours, type = 'CLOSED_PLANAR'], i) => ({
              '3006002a': ['IS', [255, 51, 0]],
              '30060040': [
                'SQ',
                contours.map((points) => ({
                  '30060042': ['CS', type],
                  '30060050': ['DS', points.flat().map((mm) => mm.toFixed(4))],
                })),
              ],
              '30060084': ['IS', i + 1],
            }))
            .reverse(),
        ],
      },
      IMPLICIT,
    ),
  });
  /** Around the voxels from x0, y0 to x1, y1, on the plane of index z. */
  const square = (x0: number, y0: number, x1: number, y1: number, z: number) =>
    [
      [x0 - 0.4, y0 - 0.4],
      [x1 + 0.4, y0 - 0.4],
      [x1 + 0.4, y1 + 0.4],
      [x0 - 0.4, y1 + 0.4],
    ].map(([x, y]) => transformPoint(SCAN.indexToWorld, [x, y, z]));
  const slicesOf = (labels: any, key: string) => [
    ...new Set(maskOf(labels, key).flatMap((bit, i) => (bit ? [Math.floor(i / 120)] : []))),
  ];
  const column = (planes: number[]): Roi => ['a', planes.map((z) => square(1, 1, 2, 2, z))];

  test('has holes, islands, points, open contours and empty structures', async () => {
    const nested = [square(1, 1, 9, 8, 2), square(2, 2, 8, 7, 2), square(4, 4, 5, 5, 2).reverse()];
    const labels = await labelsOf(
      set(['ring', nested], ['iso', [[[1, 2, 3]]], 'POINT'], ['wire', [nested[0]], 'OPEN_PLANAR'], ['none', []]),
    );
    const within = (x: number, y: number, ...[x0, y0, x1, y1]: number[]) => +(x >= x0 && x <= x1 && y >= y0 && y <= y1);
    expect(maskOf(labels, 'ring')).toEqual(
      voxels((x, y, z) => z === 2 && within(x, y, 1, 1, 9, 8) - within(x, y, 2, 2, 8, 7) + within(x, y, 4, 4, 5, 5)),
    );
    expect(labels.structures.map(({ id, name, voxels }) => [id, name, voxels])).toEqual([
      [1, 'ring', 34],
      [3, 'wire', 0],
      [4, 'none', 0],
    ]);
    expect(labels.landmarks).toEqual([{ position: [1, 2, 3], label: 'iso', color: '#ff3300' }]);
    expect(labels.warnings).toEqual([]);
  });

  test.each([
    ['a gap', [0, 1, 2, 5, 6], [0, 1, 2, 5, 6]],
    ['two lone planes', [2, 4], [2, 4]],
    ['planes finer than the slices', [1.75, 2.25, 2.75, 3.25], [2, 3]],
    ['planes coarser than the slices', [1.5, 3.5, 5.5], [1, 2, 3, 4, 5, 6]],
  ])('with %s fills slabs, and no more', async (_, planes, slices) => {
    expect(slicesOf(await labelsOf(set(column(planes))), 'a')).toEqual(slices);
  });

  test("drawn on every second slice has gaps, where the slices are known to be the scan's", async () => {
    const sparse = column([1, 3, 5, 7]);
    expect(slicesOf(await labelsOf(set(sparse), { ...SCAN, frameOfReferenceUid: '1.2.2' }), 'a')).toEqual([1, 3, 5, 7]);
    expect(slicesOf(await labelsOf(set(sparse, ['b', column([1, 2, 3])[1]])), 'a')).toEqual([1, 3, 5, 7]);
  });

  test.each([
    ['oblique', OBLIQUE],
    ['sagittal', [0, 0, 1, 1, 0, 0, 0, 1, 0]],
  ])('fills a cylinder on a grid that is %s to its planes', async (_, direction) => {
    const circle = (z: number) =>
      Array.from({ length: 180 }, (_, i) => [1 + 7.3 * Math.cos(i / 28.648), 7.3 * Math.sin(i / 28.648), z]);
    const distance = ([x, y, z]: number[]) => Math.max(Math.hypot(x - 1, y) - 7.3, Math.abs(z - 0.1) - 5);
    const grid = sampled([22, 22, 22], [1, 1.1, 1.2], distance, { direction, Type: Float32Array });
    const mask = maskOf(await labelsOf(set(['a', [-3.9, -1.9, 0.1, 2.1, 4.1].map(circle)]), { ...SCAN, ...grid }), 'a');
    expect(mask.filter((bit, i) => Math.abs(grid.data[i]) > 0.01 && bit !== +(grid.data[i] < 0))).toEqual([]);
    expect(mask.filter(Boolean).length * 1.32).toBeCloseTo(Math.PI * 7.3 ** 2 * 10, -2.5);
  });

  test('that misses the scan, names another frame of reference or is cut short is told of', async () => {
    const files = set(column([1, 2]));
    await expectRefusal(labelsOf(set(column([50, 51]))), 'invalid-option', /rs\.dcm lies wholly outside/);
    expect(codesOf(await labelsOf(files, { ...SCAN, frameOfReferenceUid: '1.2.9' }))).toEqual([
      'other-frame-of-reference',
    ]);
    await expectRefusal(labelsOf({ 'rs.dcm': files['rs.dcm'].slice(0, -60) }), 'corrupt-file', /rs\.dcm/);
  });
});
