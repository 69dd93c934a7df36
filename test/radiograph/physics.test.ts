import { afterAll, describe, expect, test } from 'vitest';
import { airAbsorption, aluminium, bone, water } from '../../src/projector/coefficients.js';
import { resolveLook } from '../../src/radiograph/look.js';
import { spectrumOf } from '../../src/radiograph/physics/spectrum.js';
import { createRenderer } from '../../src/radiograph/renderer.js';
import { attenuationOf, exposureOf, mean, pictureOf, PLAIN, variance } from './scenes.js';

const renderer = createRenderer();
afterAll(renderer.dispose);
const measure = async (exposure, look) => attenuationOf(await pictureOf(renderer, exposure, { ...PLAIN, ...look }));
const signalOf = async (exposure, look) => (await measure(exposure, look)).map((value) => Math.exp(-value));

/** Cortical bone's density in a CT at 70 keV. */
const BONE = bone(70) / water(70);
/** The sums of a ray through water and cortical bone. */
const layers = (waterMm, boneMm = 0) => [waterMm + boneMm * BONE, boneMm * (BONE - 1.1)];
const through = async (sums, look) =>
  (
    await measure(
      exposureOf(2, 2, 1, () => sums),
      look,
    )
  )[0];

describe('the beam', () => {
  test('at 60 keV, 100 mm of water transmits exp(−2.059)', async () => {
    expect(Math.exp(2.059 - (await through(layers(100), { energyKev: 60 })))).toBeCloseTo(1, 4);
  });

  test("at 40 keV, 10 mm of cortical bone adds NIST's 0.6655 cm²/g × 1.92 g/cm³", async () => {
    expect(await through(layers(100, 10), { energyKev: 40 })).toBeCloseTo(2.683 + 0.6655 * 1.92, 2);
  });

  test.each([
    [70, 2.6],
    [100, 4.0],
    [120, 5.0],
  ])('the half-value layer at %d kV is within 15 percent of %d mm of aluminium', (kvp, standardMm) => {
    const spectrum = spectrumOf(resolveLook({ kvp }));
    const kerma = (mm) =>
      mean(spectrum.map(({ kev, share }) => share * kev * airAbsorption(kev) * Math.exp(-aluminium(kev) * mm)));
    let mm = 0;
    while (kerma(mm) > kerma(0) / 2) mm += 0.01;
    expect(Math.abs(mm / standardMm - 1)).toBeLessThan(0.15);
  });

  test.each([{ kvp: 40 }, { kvp: 90 }, { kvp: 150, aluminiumMm: 0 }, { kvp: 120, copperMm: 1 }])(
    'the table gives the sum over the spectrum of %o',
    async (look) => {
      const spectrum = spectrumOf(resolveLook(look));
      for (const [waterMm, boneMm] of [
        [1, 0],
        [30, 1],
        [0, 8],
        [200, 0],
        [180, 25],
        [450, 60],
      ]) {
        const passed = spectrum.reduce(
          (sum, { kev, share }) => sum + share * Math.exp(-water(kev) * waterMm - bone(kev) * boneMm),
          0,
        );
        expect(Math.abs((await through(layers(waterMm, boneMm), look)) / -Math.log(passed) - 1)).toBeLessThan(0.003);
      }
    },
  );

  test('hardens in the patient and in filters, and loses contrast at high voltage', async () => {
    expect(await through(layers(200), {})).toBeLessThan(1.95 * (await through(layers(100), {})));
    for (const harder of [{ copperMm: 0.3 }, { aluminiumMm: 10 }, { kvp: 120 }]) {
      expect(await through(layers(100, 10), harder)).toBeLessThan(0.95 * (await through(layers(100, 10), {})));
    }
  });

  test('the integral preset is proportional to the integral, bone or not', async () => {
    const exposure = exposureOf(40, 1, 1, (x) => layers(120 + 5 * x, Math.abs(x) % 7));
    const { grey } = await pictureOf(renderer, exposure, 'integral');
    const ratios = grey.map((value, i) => value / exposure.integrals.data[i]);
    expect(Math.max(...ratios) / Math.min(...ratios)).toBeCloseTo(1, 4);
  });
});

test('bone emphasis runs from soft tissue only to bone only', async () => {
  const at = (boneEmphasis, sums) => through(sums, { energyKev: 60, boneEmphasis });
  expect(await at(-1, layers(100, 10))).toBeCloseTo(0.02059 * (100 + 10 * 1.1), 3);
  expect(await at(1, layers(100, 10))).toBeCloseTo(0.3148 * 1.92, 2);
  expect(await at(0.5, layers(100, 10))).toBeCloseTo(2.059 / 2 + 0.3148 * 1.92, 2);
  expect(await at(1, layers(100))).toBeCloseTo(0, 4);
});

describe('noise', () => {
  // 1 µGy over 60 keV × 0.03041 cm²/g, the energy that air absorbs of each photon.
  const PHOTONS_PER_MM2 = 1e-6 / (60 * 1.602177e-16 * 0.03041 * 1e5);

  test.each([
    [1, 1, 100],
    [4, 1, 100],
    [1, 0.25, 100],
    [1, 2, 250],
  ])(
    'at %d µGy, in pixels of %d mm behind %d mm, has the variance of the count',
    async (doseMicrogray, pixelMm, mm) => {
      const signal = await signalOf(
        exposureOf(200, 200, pixelMm, () => layers(mm)),
        { energyKev: 60, doseMicrogray },
      );
      const open = PHOTONS_PER_MM2 * doseMicrogray * pixelMm ** 2;
      const counts = signal.map((value) => value * open);
      expect(mean(counts) / (open * Math.exp(-0.02059 * mm))).toBeCloseTo(1, 2);
      expect(Math.abs(variance(counts) / mean(counts) - 1)).toBeLessThan(0.03);
    },
  );

  test('is the same for one seed, and unrelated between seeds, neighbours and rows', async () => {
    const noiseOf = async (seed) => {
      const values = await measure(
        exposureOf(200, 200, 1, () => layers(100)),
        { doseMicrogray: 1, seed },
      );
      const [middle, spread] = [mean(values), Math.sqrt(variance(values))];
      return values.map((value) => (value - middle) / spread);
    };
    const [first, again, second] = [await noiseOf(7), await noiseOf(7), await noiseOf(8)];
    expect(again).toEqual(first);
    for (const [other, shift] of [
      [second, 0],
      [second, 200],
      [first, 1],
      [first, 200],
      [first, 201],
    ] as const) {
      expect(Math.abs(mean(first.map((value, i) => value * other[(i + shift) % other.length])))).toBeLessThan(0.02);
    }
  });

  test('stays finite where no photon arrives', async () => {
    const exposure = exposureOf(32, 32, 0.1, (x) => (x > 0 ? [1e5, 9e4] : layers(100)));
    const { grey } = await pictureOf(renderer, exposure, { preset: 'fluoroscopy', doseMicrogray: 0.001 });
    expect(grey.every((value) => value >= 0 && value <= 1)).toBe(true);
  });
});

test.each([
  [0.3, [1, 1]],
  [2, [1, 0.5]],
  [2, [0.2, 0.2]],
])('a blur of %d mm spreads a point that far, in pixels of %j mm', async (blurMm, pixelMm) => {
  const exposure = exposureOf(129, 129, pixelMm, (x, y) => layers(x || y ? 100 : 0));
  const signal = await signalOf(exposure, { energyKev: 60, blurMm });
  const spot = signal.map((value) => value - signal[0]);
  expect((mean(spot) * spot.length) / (1 - Math.exp(-2.059))).toBeCloseTo(1, 2);
  for (const [axis, offset] of [(i) => (i % 129) - 64, (i) => Math.floor(i / 129) - 64].entries()) {
    const moment = (power) => mean(spot.map((value, i) => value * (offset(i) * pixelMm[axis]) ** power)) / mean(spot);
    expect(Math.abs(moment(1))).toBeLessThan(0.02);
    expect(Math.abs(Math.sqrt(moment(2)) / blurMm - 1)).toBeLessThan(0.03);
  }
});

test('scatter adds scatter × attenuation to the primary of a slab, and fills the shadow of a small stop', async () => {
  const exposure = exposureOf(200, 200, 2, (x, y) => layers(Math.hypot(x, y) < 3 ? 900 : 100));
  const signal = await signalOf(exposure, { energyKev: 60, scatter: 0.4 });
  expect(signal[0] / Math.exp(-2.059)).toBeCloseTo(1 + 0.4 * 2.059, 2);
  expect(signal[100 * 200 + 100] / Math.exp(-2.059)).toBeCloseTo(0.4 * 2.059, 2);
});
