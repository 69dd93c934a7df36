import { afterAll, describe, expect, test } from 'vitest';
import { PRESETS } from '../../src/radiograph/look.js';
import { createRenderer } from '../../src/radiograph/renderer.js';
import {
  attenuationOf,
  exposureOf,
  imageOf,
  largestDifference,
  mean,
  pictureOf,
  PLAIN,
  torso,
  variance,
} from './scenes.js';

const renderer = createRenderer();
afterAll(renderer.dispose);
const render = (exposure, look?, options?) => pictureOf(renderer, exposure, look, options);
const body = exposureOf(128, 128, 3.2, torso);

describe('detail', () => {
  /** How many times stronger a faint ripple on a slab comes out. */
  async function gainOf(periodMm, pixelMm, look = {}) {
    const ripple = exposureOf(Math.round(480 / pixelMm), 64, pixelMm, (x) => [
      200 + 0.02 * Math.cos((2 * Math.PI * x) / periodMm),
    ]);
    const spread = async (changes) =>
      Math.sqrt(variance(attenuationOf(await render(ripple, { ...PLAIN, ...changes }))));
    return (await spread({ detail: 1, ...look })) / (await spread({}));
  }

  test('has the gain of its band, in proportion to the strength', async () => {
    const detailBands = [0.1, 100].map((sizeMm) => ({ sizeMm, gain: 3 }));
    expect(await gainOf(12, 1, { detailBands })).toBeCloseTo(3, 1);
    expect(await gainOf(12, 1, { detailBands, detail: 0.5 })).toBeCloseTo(2, 1);
    expect(await gainOf(12, 1, { detailBands: [] })).toBeCloseTo(1, 3);
  });

  test.each([24, 60, 160])('of %d mm is as strong at any zoom', async (periodMm) => {
    const gains = [];
    for (const pixelMm of [0.2, 0.7, 1, 3]) gains.push(await gainOf(periodMm, pixelMm));
    expect(Math.max(...gains) / Math.min(...gains)).toBeLessThan(1.06);
  });
});

describe('the window', () => {
  test('leaves air black and spreads the body over the greys', async () => {
    const { grey } = await render(body);
    const inside = grey.filter((_, i) => body.integrals.data[i] > 60).sort();
    expect(grey[0]).toBe(0);
    expect(inside[Math.floor(0.05 * inside.length)]).toBeLessThan(0.3);
    expect(inside[Math.floor(0.95 * inside.length)]).toBeGreaterThan(0.7);
    expect(inside[Math.floor(0.98 * inside.length)]).toBeLessThan(1);
  });

  test('is scaled about its level and shifted by its own width', async () => {
    const { low, high } = (await render(body)).window;
    const { window } = await render(body, { windowScale: 0.5, windowShift: 0.25 });
    expect(window.low).toBeCloseTo((low + high) / 2, 6);
    expect(window.high).toBeCloseTo(high, 6);
  });

  test.each(Object.keys(PRESETS))('of %s copes with nothing, one pixel, and one row', async (preset) => {
    for (const [width, height, mm] of [
      [9, 7, 0],
      [9, 7, -5],
      [1, 1, 100],
      [300, 1, 100],
    ]) {
      const { grey } = await render(
        exposureOf(width, height, 1, () => [mm]),
        preset,
      );
      expect(grey.filter((value) => value >= 0 && value <= 1)).toHaveLength(width * height);
    }
  });
});

test('invert mirrors the greys, and the bytes are the greys', async () => {
  const [plain, inverted] = [await render(body), await render(body, { invert: true })];
  expect(
    largestDifference(
      plain.grey,
      inverted.grey.map((value) => 1 - value),
    ),
  ).toBeLessThan(1e-6);
  expect([...plain.rgba]).toEqual([...plain.grey].flatMap((value) => [...Array(3).fill(Math.round(255 * value)), 255]));
});

test('a tint colours its structure, more where that is thicker, and nothing else', async () => {
  const slab = exposureOf(3, 1, 1, () => [100]);
  const plain = await render(slab);
  const { rgba, grey } = await render(
    slab,
    {},
    { tints: [{ pathMm: imageOf(3, 1, Float32Array.of(0, 3, 60)), color: [255, 0, 0] }] },
  );
  const redness = [0, 4, 8].map((at) => rgba[at] - rgba[at + 1]);
  expect(rgba.slice(0, 4)).toEqual(plain.rgba.slice(0, 4));
  expect(redness[1]).toBeGreaterThan(20);
  expect(redness[2]).toBeGreaterThan(2 * redness[1]);
  expect(grey).toEqual(plain.grey);
});

test('a smaller picture of the same rays has their brightness, and its tints', async () => {
  const odd = exposureOf(131, 97, 3.2, torso);
  const tints = [{ pathMm: imageOf(131, 97, odd.integrals.excess), color: [230, 159, 0] }];
  const [full, small] = [
    await render(odd, {}, { tints }),
    await render(odd, {}, { tints, size: { width: 70, height: 52 } }),
  ];
  expect(small.rgba).toHaveLength(4 * 70 * 52);
  for (const channel of [0, 2]) {
    const [ours, wanted] = [small, full].map(({ rgba }) =>
      mean(Float64Array.from(rgba).filter((_, i) => i % 4 === channel)),
    );
    expect(Math.abs(ours - wanted)).toBeLessThan(1);
  }
  expect((await render(odd, {}, { tints })).rgba).toEqual(full.rgba);
});

test('what the renderer keeps never shows in a later picture', async () => {
  const other = exposureOf(128, 128, 3.2, (x, y) => torso(y, x));
  const looks = [
    ...Object.keys(PRESETS),
    { blurMm: 10 },
    { blurMm: 2 },
    { scatter: 0.3 },
    { doseMicrogray: 1 },
    { kvp: 50 },
    { detail: 2 },
  ];
  const jobs = [body, other, exposureOf(50, 30, 9, torso), body].flatMap((exposure) =>
    looks.map((look) => [exposure, look] as const),
  );
  for (const [exposure, look] of jobs) {
    const fresh = createRenderer();
    const [ours, wanted] = [await render(exposure, look), await pictureOf(fresh, exposure, look)];
    fresh.dispose();
    expect(largestDifference(ours.grey, wanted.grey)).toBe(0);
  }
});

test('an abort, early or late, leaves the renderer sound', async () => {
  const large = exposureOf(300, 300, 1.4, torso);
  const expected = await render(large);
  for (let turns = 0; turns < 8; turns++) {
    const controller = new AbortController();
    const aborted = render(exposureOf(200, 200, 2, torso), { kvp: 50 }, { signal: controller.signal });
    for (let k = 0; k < turns; k++) await undefined;
    controller.abort();
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
    expect(largestDifference((await render(large)).grey, expected.grey)).toBe(0);
  }
});

test('dispose rejects what is pending, and what comes later', async () => {
  const other = createRenderer();
  const pending = pictureOf(other, body, 'bone');
  other.dispose();
  await expect(pending).rejects.toMatchObject({ code: 'disposed' });
  await expect(pictureOf(other, body)).rejects.toMatchObject({ code: 'disposed' });
});
