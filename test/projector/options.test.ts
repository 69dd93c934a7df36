import { expect, onTestFinished, test } from 'vitest';
import { toHalf } from '../../src/gl/half.js';
import { Throughput } from '../../src/gl/pacing.js';
import { createProjector, createVolume } from '../../src/index.js';
import { randomView, roughVolume } from './scenes.js';

const volume = roughVolume(1);
const view = randomView(1, volume);

async function open(of = volume) {
  const projector = await createProjector(of);
  onTestFinished(() => projector.dispose());
  return projector;
}

test("in Node, 'auto' is the CPU and 'webgl2' is refused", async () => {
  expect((await open()).info.backend).toBe('cpu');
  await expect(createProjector(volume, { backend: 'webgl2' })).rejects.toMatchObject({ code: 'no-webgl' });
});

test.each([
  [{ method: 'siddon' }, /method is siddon/],
  [{ oversampling: 0 }, /oversampling is 0/],
  [{ oversampling: 1.5 }, /oversampling is 1.5/],
])('%o is refused by name', async (options, message) => {
  const error = await (await open()).project(view, options).catch((reason) => reason);
  expect(error).toMatchObject({ code: 'invalid-option', message: expect.stringMatching(message) });
});

test('a bad backend, volume or geometry is refused', async () => {
  await expect(createProjector(volume, { backend: 'cuda' })).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(createProjector(undefined)).rejects.toMatchObject({ code: 'invalid-option' });
  await expect((await open()).project({ ...view, width: 0 })).rejects.toMatchObject({ code: 'invalid-geometry' });
});

test.each([
  [{ dims: [2, 2, 3] }, /data has 8 values/],
  [{ data: [1, 2] }, /typed array/],
  [{ spacing: [1, -1, 1] }, /spacing must be positive/],
  [{ direction: [1, 0, 0, 1, 0, 0, 0, 0, 1] }, /one plane/],
  [{ indexToWorld: [1, 0, 0, 5, 0, 1, 0, 5, 0, 0, 1, 5, 0, 0, 0, 1] }, /column-major/],
  [{ unit: 'HU' }, /unit must be/],
])('createVolume refuses %o', (change, message) => {
  const init = { data: new Int16Array(8), dims: [2, 2, 2], spacing: [1, 1, 1], ...change };
  expect(() => createVolume(init)).toThrow(message);
});

test('an empty volume gives an empty image', async () => {
  const air = await open({ ...volume, data: volume.data.map(() => -1000) });
  expect(new Set((await air.project(view)).data)).toEqual(new Set([0]));
});

test('an aborted projection leaves the projector usable', async () => {
  const projector = await open();
  const before = await projector.project(view);
  const heavy = { ...view, width: 2000, height: 2000 };
  const aborted = projector.project(heavy, { oversampling: 16, signal: AbortSignal.timeout(20) });
  await expect(aborted).rejects.toMatchObject({ name: 'TimeoutError' });
  expect(await projector.project(view)).toEqual(before);
});

test('half floats have the bits of IEEE 754 binary16', () => {
  const values = [0, 1, -2, 65504, 2 ** -14, 1 / 3, 2049, 2051];
  expect(values.map(toHalf)).toEqual([0, 0x3c00, 0xc000, 0x7bff, 0x0400, 0x3555, 0x6800, 0x6802]);
});

test.each([1.2e4, 1e5, 2e7])('at %d samples a millisecond, batches settle at 50 ms and never pass 100', (rate) => {
  const speed = new Throughput();
  const times = Array.from({ length: 12 }, () => {
    const ms = speed.batch / rate + 2;
    speed.record(speed.batch, ms);
    return ms;
  });
  expect(Math.max(...times)).toBeLessThan(100);
  expect(times.at(-1)).toBeCloseTo(50, -1);
});

test('many calls at once make Node warn of nothing, and dispose rejects those that are left', async () => {
  const warnings = [];
  const note = (warning) => warnings.push(warning.name);
  process.on('warning', note);
  onTestFinished(() => void process.off('warning', note));
  const projector = await open();
  const calls = Array.from({ length: 30 }, () => projector.project(view));
  await calls[0];
  projector.dispose();
  const codes = await Promise.all(calls.slice(1).map((call) => call.catch((error) => error.code)));
  expect([new Set(codes), warnings]).toEqual([new Set(['disposed']), []]);
});
