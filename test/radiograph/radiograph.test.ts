import { afterAll, beforeAll, expect, test } from 'vitest';
import { cArm, createProjector, createVolume, fitView, radiograph } from '../../src/index.js';
import { syntheticChest } from '../../src/phantom/chest.js';
import { createRayCaster } from '../../src/projector/create-projector.js';
import { expose } from '../../src/radiograph/exposure.js';
import { resolveLook } from '../../src/radiograph/look.js';
import { renderPicture } from '../../src/radiograph/render-picture.js';
import { halve } from '../../src/volume/halve.js';
import { attenuationOf, largestDifference, mean, PLAIN, variance } from './scenes.js';

const GREY_LEVEL = 1 / 255;
let chest, caster;
beforeAll(async () => {
  chest = await halve((await syntheticChest()).volume);
  caster = await createRayCaster(chest);
});
afterAll(() => caster.dispose());

const view = (size, options = {}) => fitView(chest, { width: size, height: size, ...options });

async function pictureOf(volume, geometry, look?) {
  const projector = await createProjector(volume);
  return radiograph(projector, geometry, look).finally(() => projector.dispose());
}

test.each([false, true])('a block of water and bone gives what NIST says (parallel: %s)', async (parallel) => {
  // 100 mm of water, then 10 mm of cortical bone at 1,593 HU.
  const data = Int16Array.from({ length: 8 * 11 * 8 }, (_, i) => (Math.floor(i / 8) % 11 === 5 ? 1593 : 0));
  const block = createVolume({ data, dims: [8, 11, 8], spacing: [10, 10, 10], unit: 'hu' });
  const picture = await pictureOf(block, fitView(block, { width: 9, height: 9, parallel }), {
    ...PLAIN,
    energyKev: 60,
  });
  expect(Math.abs(Math.exp(2.059 + 0.3148 * 1.92 - attenuationOf(picture)[40]) - 1)).toBeLessThan(0.005);
});

test('pixels are measured at the patient', async () => {
  const options = {
    width: 4,
    height: 4,
    pixelSize: [3, 6],
    sourceToIsocenter: 800,
    sourceToDetector: 1200,
    primary: 35,
  };
  const { pixelMm } = await expose(caster, fitView(chest, options));
  expect(pixelMm).toEqual([expect.closeTo(2, 6), expect.closeTo(4, 6)]);
});

test('pixels are measured at the patient in a scan of 2 m too', async () => {
  const volume = createVolume({ data: new Int16Array(4 * 3 * 20), dims: [4, 3, 20], spacing: [100, 100, 100] });
  const options = { width: 4, height: 4, pixelSize: 3, sourceToIsocenter: 700, sourceToDetector: 1050 };
  const tall = await createRayCaster(volume);
  const { pixelMm } = await expose(tall, fitView(volume, options)).finally(tall.dispose);
  expect(pixelMm).toEqual([expect.closeTo(2, 6), expect.closeTo(2, 6)]);
});

test('a coarse frame of the halved volume has the brightness and contrast of the full one', async () => {
  const coarse = await createRayCaster(await halve(chest));
  const full = await radiograph(caster, view(512));
  for (const size of [128, 64]) {
    const { data } = await coarse.project(view(size));
    const { grey } = await renderPicture(coarse, view(size), resolveLook(), { original: caster });
    const step = 512 / size;
    const shrunk = new Float64Array(size * size);
    full.grey.forEach(
      (grey, i) => (shrunk[Math.floor(i / 512 / step) * size + Math.floor((i % 512) / step)] += grey / step ** 2),
    );
    const inBody = (greys) => Float64Array.from(greys).filter((_, i) => data[i] > 20);
    const [ours, wanted] = [inBody(grey), inBody(shrunk)];
    expect(Math.abs(mean(ours) - mean(wanted))).toBeLessThan(3 * GREY_LEVEL);
    expect(Math.abs(Math.sqrt(variance(ours) / variance(wanted)) - 1)).toBeLessThan(0.05);
  }
  coarse.dispose();
});

test('the window holds under zoom and pan, and moves smoothly in an orbit', async () => {
  const { window } = await radiograph(caster, view(32));
  const zoomed = await radiograph(caster, view(32, { pixelSize: 0.5, offset: [100, 40] }));
  expect(zoomed.window).toEqual({ low: expect.closeTo(window.low, 4), high: expect.closeTo(window.high, 4) });

  const levels = [];
  for (let primary = -10; primary <= 30; primary++) {
    const { low, high } = (await radiograph(caster, view(2, { primary }))).window;
    levels.push((low + high) / 2 / (window.high - window.low));
  }
  const jolts = levels.slice(2).map((level, i) => Math.abs(levels[i + 1] - (level + levels[i]) / 2));
  expect(Math.max(...jolts)).toBeLessThan(2 * GREY_LEVEL);
});

test.each([3000, 30000])('an implant of %d HU is white, and changes nothing away from it', async (hu) => {
  const [nx, ny, nz] = chest.dims;
  const data = chest.data.slice();
  const near = (index, share, count, reach) => Math.abs(index / count - share) < reach;
  data.forEach((_, i) => {
    if (
      near(i % nx, 0.62, nx, 0.03) &&
      near(Math.floor(i / nx) % ny, 0.5, ny, 0.1) &&
      near(Math.floor(i / nx / ny), 0.15, nz, 0.06)
    )
      data[i] = hu;
  });
  const geometry = view(96);
  const implanted = await createRayCaster({ ...chest, data });
  const [before, after] = [await caster.project(geometry), await implanted.project(geometry)];
  const { pixelMm } = await expose(caster, geometry);
  const [plain, picture] = [await radiograph(caster, geometry), await radiograph(implanted, geometry)];
  implanted.dispose();

  const added = after.data.map((mm, i) => mm - before.data[i]);
  const shadow = [...added.keys()].filter((i) => added[i] > 0.05);
  expect(Math.min(...picture.grey.filter((_, i) => added[i] > 120))).toBeGreaterThan(0.95);
  const pixelsBetween = (i, j) => Math.hypot((i % 96) - (j % 96), Math.floor(i / 96) - Math.floor(j / 96));
  const away = (greys) => greys.filter((_, i) => shadow.every((j) => pixelsBetween(i, j) * pixelMm[0] > 50));
  expect(shadow.length).toBeGreaterThan(30);
  expect(largestDifference(away(picture.grey), away(plain.grey))).toBeLessThan(GREY_LEVEL);
});

test('a volume without units looks the same at any scale of values and of size', async () => {
  const pictures = [];
  for (const [gain, mm] of [
    [1, 1],
    [1e4, 0.01],
    [1e-3, 20],
  ]) {
    const data = Float32Array.from({ length: 24 ** 3 }, (_, i) => {
      const radius = Math.hypot((i % 24) - 11.5, (Math.floor(i / 24) % 24) - 11.5, Math.floor(i / 576) - 11.5);
      return gain * (radius < 4 ? 1 : radius < 11 ? 0.4 : 0);
    });
    const ball = createVolume({ data, dims: [24, 24, 24], spacing: [mm, mm, mm], unit: 'relative' });
    const geometry = fitView(ball, { width: 48, height: 48, parallel: true });
    pictures.push((await pictureOf(ball, geometry)).grey);
  }
  expect([pictures[0][0], Math.max(...pictures[0]) > 0.85, mean(pictures[0]) < 0.5]).toEqual([0, true, true]);
  for (const grey of pictures) expect(largestDifference(grey, pictures[0])).toBeLessThan(GREY_LEVEL);
});

test('a source inside the patient, or facing away, still gives a picture', async () => {
  const { center: isocenter } = view(2, { sourceToIsocenter: 1000, sourceToDetector: 1001 });
  const inside = cArm({
    isocenter,
    primary: 0,
    secondary: 0,
    sourceToIsocenter: 1,
    sourceToDetector: 600,
    width: 16,
    height: 16,
    pixelSize: 40,
  });
  expect(variance((await radiograph(caster, inside)).grey)).toBeGreaterThan(0.001);
  const { source, ...rest } = view(16);
  const away = { ...rest, source, center: source.map((at, axis) => 2 * at - rest.center[axis]) };
  expect(Math.max(...(await radiograph(caster, away)).grey)).toBeLessThan(0.01 * GREY_LEVEL);
});

test('a bad look, geometry or projector, and an abort, reject', async () => {
  await expect(radiograph(caster, view(4), { kvp: 1 })).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(radiograph(caster, { ...view(4), u: undefined })).rejects.toMatchObject({ code: 'invalid-geometry' });
  await expect(radiograph(chest, view(4))).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(radiograph(caster, view(4), {}, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('the arguments are taken as they are at the call, and an earlier picture is left alone', async () => {
  const [geometry, look, options] = [view(24), { kvp: 60 }, { oversampling: 2 }];
  const expected = await radiograph(caster, geometry, look, options);
  const copy = structuredClone(expected);
  const pending = radiograph(caster, geometry, look, options);
  geometry.center[0] += 20;
  look.kvp = 120;
  options.oversampling = 1;
  const [same, changed] = await Promise.all([pending, radiograph(caster, geometry, look, options)]);
  expect([same, expected]).toEqual([copy, copy]);
  expect(changed).not.toEqual(copy);
});

test('a small object in a large scan still gets a window of its own', async () => {
  const data = new Int16Array(120 ** 3).fill(-1000);
  for (let i = 0; i < 64; i++) data[((58 + (i >> 4)) * 120 + 58 + ((i >> 2) & 3)) * 120 + 58 + (i & 3)] = 0;
  const speck = createVolume({ data, dims: [120, 120, 120], spacing: [3, 3, 3], unit: 'hu' });
  const geometry = fitView(speck, { width: 32, height: 32, pixelSize: 1, parallel: true });
  // 12 mm of water, shown with white at 1.15 times the thickest part.
  expect((await pictureOf(speck, geometry, 'integral')).window.high).toBeCloseTo(1.15 * 12 * 0.01935, 2);
});
