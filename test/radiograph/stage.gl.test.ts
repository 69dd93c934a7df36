import { expect, test } from 'vitest';
import { PRESETS } from '../../src/radiograph/look.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

/** Renders each look with WebGL2 and with the twin. */
async function compare({ looks, width = 203, height = 157, loseAt = [] }) {
  const { createStage } = await load('/src/radiograph/stage.ts');
  const { resolveLook } = await load('/src/radiograph/look.ts');
  const { exposureOf, torso, largestDifference } = await load('/test/radiograph/scenes.ts');
  const withMetal = (x, y) => torso(x, y).map((mm) => mm + (Math.hypot(x - 40, y) < 9 ? 300 : 0));
  const exposure = exposureOf(width, height, [400 / width, 420 / height], withMetal);
  const [stage, twin] = [createStage('webgl2'), createStage('cpu')];
  gpu.onDraw = () => (loseAt === 'always' || loseAt.includes(gpu.draws)) && gpu.lose();
  let difference = 0;
  for (const look of looks.map(resolveLook)) {
    const [ours, twins] = [await stage.render(exposure, look), await twin.render(exposure, look)];
    difference = Math.max(difference, largestDifference(ours.grey, twins.grey));
  }
  stage.dispose();
  return { backend: stage.backend, difference, alive: gpu.alive(), contexts: gpu.contexts.length };
}

const LOOKS = [
  ...Object.keys(PRESETS),
  { blurMm: 10, scatter: 0.5, kvp: 40 },
  { doseMicrogray: 20, seed: 2 ** 32 - 1, blurMm: 2, energyKev: 60 },
  { detail: 3, windowScale: 0.5, windowShift: -0.2, boneEmphasis: 1 },
  { detailBands: [{ sizeMm: 1000, gain: 2 }] },
];
/** A quarter of one of 256 greys. */
const TOLERANCE = 1e-3;

test.each(['plain', 'phone', 'minimal', 'lying'])('GLSL and the twin agree on the %s device', async (device) => {
  const result = await browser.run(compare, { looks: LOOKS }, DEVICES[device]);
  expect(result).toMatchObject({ backend: 'webgl2' });
  expect(result.alive).toEqual({});
  expect(result.difference).toBeLessThan(TOLERANCE);
});

test('a large image is drawn in bands that leave no seam, and can be aborted between them', async () => {
  const result = await browser.run(async () => {
    const { createStage } = await load('/src/radiograph/stage.ts');
    const { resolveLook } = await load('/src/radiograph/look.ts');
    const { exposureOf, torso, largestDifference } = await load('/test/radiograph/scenes.ts');
    const [stage, look] = [createStage('webgl2'), resolveLook()];
    const exposure = exposureOf(1200, 1001, 0.3, torso);
    await stage.render(exposureOf(8, 8, 50, torso), look);
    const [controller, before] = [new AbortController(), gpu.draws];
    gpu.onDraw = () => controller.abort();
    const aborted = await stage.render(exposure, look, { signal: controller.signal }).catch(({ name }) => name);
    const draws = gpu.draws - before;
    const [ours, twins] = [await stage.render(exposure, look), await createStage('cpu').render(exposure, look)];
    return { aborted, draws, backend: stage.backend, difference: largestDifference(ours.grey, twins.grey) };
  });
  expect(result).toMatchObject({ aborted: 'AbortError', draws: 1, backend: 'webgl2' });
  expect(result.difference).toBeLessThan(TOLERANCE);
});

test('a context lost in the middle of a picture is replaced', async () => {
  const result = await browser.run(compare, { looks: ['radiograph', 'bone'], loseAt: [8, 30] });
  expect(result).toMatchObject({ backend: 'webgl2', contexts: 3 });
  expect(result.difference).toBeLessThan(TOLERANCE);
});

test.each([
  ['there is no WebGL2', {}, DEVICES.noWebgl],
  ['the image is too wide', { width: 2100, height: 20 }, DEVICES.minimal],
  ['the context is lost again and again', { loseAt: 'always' }, DEVICES.plain],
])('the twin takes over when %s', async (_, input, device) => {
  const result = await browser.run(compare, { looks: ['radiograph'], ...input }, device);
  expect(result).toMatchObject({ backend: 'cpu', difference: 0 });
  expect(result.alive).toEqual({});
});

test('a change of look makes nothing and uploads no rays, and a change of window is one draw', async () => {
  const result = await browser.run(async () => {
    const { createStage } = await load('/src/radiograph/stage.ts');
    const { resolveLook } = await load('/src/radiograph/look.ts');
    const { exposureOf, torso } = await load('/test/radiograph/scenes.ts');
    const stage = createStage('webgl2');
    const exposures = [32, 64, 256].map((size) => exposureOf(size, size, 400 / size, torso));
    for (const exposure of exposures) await stage.render(exposure, resolveLook());

    const calls = { texStorage2D: 0, texSubImage2D: 0 };
    const [gl] = gpu.contexts;
    for (const name of Object.keys(calls)) {
      const real = gl[name].bind(gl);
      gl[name] = (...args) => (calls[name]++, real(...args));
    }
    const look = { boneEmphasis: 0.4, detail: 1.5 };
    for (const exposure of exposures) await stage.render(exposure, resolveLook(look));
    const before = gpu.draws;
    await stage.render(exposures[2], resolveLook({ ...look, windowShift: 0.1, invert: true }));
    const [draws, made] = [gpu.draws - before, { ...calls }];

    const textures = gpu.alive().Texture;
    for (let size = 40; size < 60; size++) await stage.render(exposureOf(size, size, 400 / size, torso), resolveLook());
    return { made, draws, growth: gpu.alive().Texture / textures };
  });
  expect(result).toMatchObject({ made: { texStorage2D: 0, texSubImage2D: 0 }, draws: 1 });
  expect(result.growth).toBeLessThan(1.5);
});
