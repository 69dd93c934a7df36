import { expect, test } from 'vitest';
import { circularScan, projectSheppLogan } from '../../src/lab/index.js';
import { useBrowser } from '../support/browser.js';
import { DEVICES } from '../support/devices.js';
import { plainSart } from './plain-sart.js';
import { VIEWS } from './views.js';

const browser = useBrowser();

// Sheared, mirrored and anisotropic, with a last slab of slices that is not full.
const grid = { dims: [13, 10, 11], indexToWorld: [-17, 2, 0, 0, 3, 24, 1, 0, 0, -2, 20, 0, 90, -111, -103, 1] };
const views = [...Object.values(VIEWS), ...circularScan(12, 3)];
const projections = await Promise.all(views.map((view) => projectSheppLogan(view, { oversampling: 2 })));
const scene = { grid, views, projections: projections.map((image) => ({ ...image, data: [...image.data] })) };

async function reconstruct({ grid, views, projections, options, drawBuffers, loseAt, stopAt }: any) {
  const { sart } = await load('/src/lab/index.ts');
  const GL = WebGL2RenderingContext.prototype;
  const { getParameter } = GL;
  GL.getParameter = function (name) {
    return (name === this.MAX_DRAW_BUFFERS && drawBuffers) || getParameter.call(this, name);
  };
  const stop = new AbortController();
  gpu.onDraw = () => (gpu.draws === loseAt ? gpu.lose() : gpu.draws === stopAt && stop.abort());
  const fractions = [];
  const images = projections.map((image) => ({ ...image, data: Float32Array.from(image.data) }));
  const outcome = await sart(images, views, grid, {
    ...options,
    signal: stop.signal,
    onProgress: ({ fraction }) => fractions.push(fraction),
  }).then(
    (volume) => ({ ...volume, data: [...volume.data] }),
    ({ name, code, message }) => ({ name, code, message }),
  );
  return { ...outcome, fractions, draws: gpu.draws, alive: gpu.alive() };
}

test.each([
  ['GJP linear', { method: 'gjp-linear' }, {}, DEVICES.plain],
  ['DDA 2 × 2', { method: 'dda', oversampling: 2 }, {}, DEVICES.plain],
  ['GJP spline on a phone with four draw buffers', { method: 'gjp-spline' }, { drawBuffers: 4 }, DEVICES.phone],
  ['GJP hardware on a phone', { method: 'gjp-hardware' }, {}, DEVICES.phone],
  ['a lost context', { method: 'gjp-linear' }, { loseAt: 40 }, DEVICES.plain],
])('any views and any grid give the numbers of plain SART: %s', async (_, model, mishaps, device) => {
  const options = { ...model, iterations: 2, relaxation: 0.8 };
  const result = await browser.run(reconstruct, { ...scene, options, ...mishaps }, device);
  expect(result).toMatchObject({ ...grid, unit: 'relative' });
  const expected = plainSart(projections, views, grid, options);
  expect(Math.max(...expected)).toBeGreaterThan(0.3);
  expect(Math.max(...expected.map((value, i) => Math.abs(value - result.data[i])))).toBeLessThan(1e-4);
  expect(result.fractions.slice(-17)).toEqual(Array.from({ length: 17 }, (_, step) => step / 16));
  expect(result.alive).toEqual({});
});

test('a signal stops it at the next draw, and nothing is left', async () => {
  const result = await browser.run(reconstruct, { ...scene, stopAt: 30 });
  expect(result).toMatchObject({ name: 'AbortError', draws: 30 });
  expect(result.alive).toEqual({});
});

test.each([
  ['no-webgl', /^SART needs WebGL2/, DEVICES.noWebgl],
  ['no-webgl', /cannot draw into float32 textures/, DEVICES.minimal],
  ['no-webgl', /cannot draw into float32 textures/, DEVICES.lying],
  ['too-large', /at most 12 voxels a side, so not 13 × 10 × 11/, { max3dSize: 14 }],
  ['too-large', /needs an image of 21 × 16/, { max2dSize: 20 }],
  ['too-large', /has no room for/, { totalTexels: 3000 }],
  ['too-large', /context was lost.*smaller size/, { totalTexels: 3000, losesWhenFull: true }],
])('a device that cannot run it is told why: %s, %s', async (code, message, device) => {
  const result = await browser.run(reconstruct, scene, device);
  expect(result).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(result.alive).toEqual({});
});
