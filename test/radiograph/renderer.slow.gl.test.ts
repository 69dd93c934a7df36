import { expect, test } from 'vitest';
import { PRESETS } from '../../src/radiograph/look.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';

const browser = useBrowser();

const LOOKS = [
  ...Object.keys(PRESETS),
  { blurMm: 10, scatter: 0.5, kvp: 40 },
  { doseMicrogray: 20, seed: 2 ** 32 - 1, blurMm: 2, energyKev: 60 },
  { detail: 3, windowScale: 0.5, windowShift: -0.2, boneEmphasis: 1 },
  { detailBands: [{ sizeMm: 1000, gain: 2 }] },
];
/** A quarter of one of 256 greys. */
const TOLERANCE = 1e-3;

async function expectAgreement(cases, device = {}) {
  const results = await browser.run(
    async (cases) => {
      const { compare } = await load('/test/radiograph/on-gpu.ts');
      // Keeps the linked shaders from one case to the next.
      const lease = (await load('/src/gl/shared.ts')).leaseGpu();
      const all = [];
      for (const input of cases) all.push(await compare(...input));
      lease.release();
      return { all, alive: gpu.alive() };
    },
    cases,
    device,
  );
  expect(results.alive).toEqual({});
  for (const [k, { grey, bytes }] of results.all.entries()) {
    expect(grey, cases[k][0]).toBeLessThan(TOLERANCE);
    expect(bytes, cases[k][0]).toBeLessThanOrEqual(1);
  }
}

test.each(['plain', 'phone', 'minimal', 'lying'])('GLSL and the twin agree on the %s device', (device) =>
  expectAgreement([['torso', LOOKS]], DEVICES[device]),
);

test('they agree on the window of odd scenes, and on a smaller picture', () =>
  expectAgreement([
    ...['slab', 'nothing', 'no units', 'missed by the scout'].map((scene) => [scene, ['radiograph', 'bone']]),
    ['torso', ['radiograph'], { width: 77, height: 60 }],
  ]));

test('a large image is drawn in bands that leave no seam, and can be aborted between them', async () => {
  const result = await browser.run(async () => {
    const { createRenderer, exposureOf, largestDifference, leaseGpu, pictureOf, torso, uploaded } =
      await load('/test/radiograph/on-gpu.ts');
    const [renderer, exposure] = [createRenderer(), exposureOf(1200, 1001, 0.3, torso)];
    const onGpu = uploaded(await leaseGpu().device(), exposure);
    const controller = new AbortController();
    const [gl] = gpu.contexts;
    const bands = [];
    gpu.onDraw = () => {
      const [, , width, height] = gl.getParameter(gl.VIEWPORT);
      if (width === 1200 && bands.push(height)) controller.abort();
    };
    const aborted = await pictureOf(renderer, onGpu, {}, { signal: controller.signal }).catch(({ name }) => name);
    gpu.onDraw = undefined;
    const [ours, twins] = [await pictureOf(renderer, onGpu), await pictureOf(createRenderer(), exposure)];
    return { aborted, bands, difference: largestDifference(ours.grey, twins.grey) };
  });
  expect(result).toMatchObject({ aborted: 'AbortError', bands: [expect.toSatisfy((rows) => rows < 1001)] });
  expect(result.difference).toBeLessThan(TOLERANCE);
});

/** `radiograph()` on WebGL2 under some trouble, beside that on the CPU. */
async function troubled({ size = [60, 40], loseAt = [], refusesLook = false }: any) {
  const { createRayCaster, largestDifference, radiograph, randomView, roughVolume } =
    await load('/test/radiograph/on-gpu.ts');
  const volume = roughVolume(1);
  const [caster, twin] = await Promise.all(['webgl2', 'cpu'].map((backend) => createRayCaster(volume, { backend })));
  const [view, options] = [randomView(1, volume, 'cone', size), { method: 'gjp-linear' }];
  gpu.draws = 0;
  gpu.onDraw = () => (loseAt === 'always' || loseAt.includes(gpu.draws)) && gpu.lose();
  const [gl] = gpu.contexts;
  const { shaderSource } = gl;
  if (refusesLook)
    gl.shaderSource = (shader, text) => shaderSource.call(gl, shader, text.replace('quantileMeans()', '?'));
  const [ours, twins] = [await radiograph(caster, view, {}, options), await radiograph(twin, view, {}, options)];
  const { backend } = caster.info;
  for (const each of [caster, twin]) each.dispose();
  const difference = largestDifference(ours.grey, twins.grey);
  return { backend, difference, contexts: gpu.contexts.length, alive: gpu.alive() };
}

test.each([
  ['the context is lost in the middle of it', { loseAt: [9] }, DEVICES.plain, { backend: 'webgl2', contexts: 2 }],
  ['the context is lost again and again', { loseAt: 'always' }, DEVICES.plain, { backend: 'cpu' }],
  ['the image is too wide for a target', { size: [150, 20] }, { max2dSize: 128 }, { backend: 'webgl2' }],
  ["a look's shader does not compile", { refusesLook: true }, DEVICES.plain, { backend: 'webgl2', contexts: 1 }],
])('the picture is right when %s', async (_, input, device, expected) => {
  const result = await browser.run(troubled, input, device);
  expect(result).toMatchObject(expected);
  expect(result.alive).toEqual({});
  expect(result.difference).toBeLessThan(TOLERANCE);
});

test('a second radiograph makes nothing, and a change of window is one draw', async () => {
  const result = await browser.run(async () => {
    const kit = await load('/test/radiograph/on-gpu.ts');
    const volume = kit.roughVolume(1);
    const caster = await kit.createRayCaster(volume, { backend: 'webgl2' });
    await kit.radiograph(caster, kit.randomView(1, volume, 'cone', [200, 150]));
    const calls = [];
    const [gl] = gpu.contexts;
    for (const name of ['createTexture', 'createBuffer', 'createProgram', 'texSubImage2D', 'getError']) {
      const real = gl[name].bind(gl);
      gl[name] = (...args) => (calls.push(name), real(...args));
    }
    await kit.radiograph(caster, kit.randomView(1, volume, 'cone', [190, 140]), { boneEmphasis: 0.4, detail: 1.5 });
    const made = [...calls];

    const [renderer, exposure] = [kit.createRenderer(), kit.uploaded(caster.gpu, kit.exposureOf(64, 64, 6, kit.torso))];
    await kit.pictureOf(renderer, exposure);
    const before = gpu.draws;
    await kit.pictureOf(renderer, exposure, { windowShift: 0.1, invert: true });
    return { made, draws: gpu.draws - before };
  });
  expect(result).toEqual({ made: [], draws: 1 });
});
