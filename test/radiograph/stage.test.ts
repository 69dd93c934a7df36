import { describe, expect, test } from 'vitest';
import { PRESETS, resolveLook } from '../../src/radiograph/look.js';
import { createStage } from '../../src/radiograph/stage.js';
import { attenuationOf, exposureOf, largestDifference, mean, PLAIN, torso, variance } from './scenes.js';

const stage = createStage('cpu');
const render = (exposure, look?, options?) => stage.render(exposure, resolveLook(look), options);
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
  const { rgba, grey } = await render(slab, {}, { tints: [{ pathMm: Float32Array.of(0, 3, 60), color: [255, 0, 0] }] });
  const redness = [0, 4, 8].map((at) => rgba[at] - rgba[at + 1]);
  expect(rgba.slice(0, 4)).toEqual(plain.rgba.slice(0, 4));
  expect(redness[1]).toBeGreaterThan(20);
  expect(redness[2]).toBeGreaterThan(2 * redness[1]);
  expect(grey).toEqual(plain.grey);
  await expect(render(body, {}, { tints: [{ pathMm: grey, color: [0, 0, 0] }] })).rejects.toMatchObject({
    code: 'invalid-option',
  });
});

test('renderBytes gives the bytes of render, and leaves earlier and later pictures alone', async () => {
  const odd = exposureOf(131, 97, 3.2, torso);
  const options = { tints: [{ pathMm: odd.integrals.excess, color: [230, 159, 0] }] };
  const before = await render(odd, {}, options);
  const { rgba } = await stage.renderBytes(odd, resolveLook(), options as any);
  const after = await render(odd, {}, options);
  expect(rgba).toHaveLength(4 * 131 * 97);
  expect(largestDifference(rgba, before.rgba)).toBe(0);
  expect(largestDifference(after.grey, before.grey)).toBe(0);
});

test('what the stage keeps never shows in a later picture', async () => {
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
  const pictures = await Promise.all(jobs.map(([exposure, look]) => render(exposure, look)));
  for (const [i, [exposure, look]] of jobs.entries()) {
    const fresh = await createStage('cpu').render(exposure, resolveLook(look));
    expect(largestDifference(pictures[i].grey, fresh.grey)).toBe(0);
  }
});

test('an abort at any point leaves the stage sound', async () => {
  const large = exposureOf(300, 300, 1.4, torso);
  const expected = await render(large);
  for (let checks = 1; checks < 16; checks += 2) {
    let left = checks;
    const signal = { throwIfAborted: () => --left || AbortSignal.abort().throwIfAborted() };
    await expect(render(large, { kvp: 50 }, { signal })).rejects.toMatchObject({ name: 'AbortError' });
    expect(largestDifference((await render(large)).grey, expected.grey)).toBe(0);
  }
});

test('without WebGL2 the twin takes over, and dispose rejects what is pending', async () => {
  const fallen = createStage('webgl2');
  expect(mean((await fallen.render(body, resolveLook())).grey)).toBe(mean((await render(body)).grey));
  expect(fallen.backend).toBe('cpu');
  const pending = fallen.render(body, resolveLook('bone'));
  fallen.dispose();
  await expect(pending).rejects.toMatchObject({ code: 'disposed' });
  await expect(fallen.render(body, resolveLook())).rejects.toMatchObject({ code: 'disposed' });
});
