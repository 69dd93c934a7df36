// The WebAssembly kernel against the plain one, and the memory that it reads its bricks from.
import { beforeAll, describe, expect, test } from 'vitest';
import { addPatches } from '../../src/core/image.js';
import { cutBricks, sizeOf, voxelsIn } from '../../src/projector/bricks.js';
import { castPatches } from '../../src/projector/cpu/cast-patches.js';
import { Heap, STAGING_BYTES } from '../../src/projector/cpu/heap.js';
import { scatter, stridesOf } from '../../src/projector/cpu/layout.js';
import { compileSimd } from '../../src/projector/cpu/simd.js';
import { allowsWasm } from '../../src/core/wasm-policy.js';
import { createEncoding } from '../../src/projector/encoding.js';
import { raysOf } from '../../src/projector/rays.js';
import { projectReference } from '../../src/projector/reference.js';
import { voxelStatistics } from '../../src/projector/statistics.js';
import { randomView, roughVolume, sampled, VIEW_KINDS, worstError } from './scenes.js';

const KNEE = 0.5;
const MIB = 2 ** 20;
let kernel;
beforeAll(async () => expect((kernel = await compileSimd())).toBeInstanceOf(WebAssembly.Module));

/** Puts the volume in the heap as one brick, and gives a function that projects it. */
async function hold(heap, owner, volume, storage = 'R16', order = [2, 0, 1]) {
  const statistics = await voxelStatistics(volume);
  const [brick] = await cutBricks(statistics, { maxSide: 2 ** 14, maxVoxels: Infinity });
  const encoding = createEncoding(storage, statistics);
  const texels = encoding.createTexels(voxelsIn(brick));
  await encoding.fill(texels, brick, 0, sizeOf(brick)[2]);
  const { bytesPerTexel, densityPerTexel } = encoding;
  scatter(texels, brick, heap.add(owner, { ...brick, strides: stridesOf(brick, order), bytesPerTexel }));
  return (view, method = 'gjp-linear') => {
    const { width, height } = view;
    const job = { rays: [raysOf(view, volume)], width, height, channels: 2, method, knee: KNEE };
    const steps = castPatches(() => heap.bricks(owner), densityPerTexel, job);
    let step = steps.next();
    while (!step.done) step = steps.next();
    const image = { ...job, data: new Float32Array(2 * width * height) };
    addPatches(image, step.value);
    return [...image.data];
  };
}

function reference(volume, view, method = 'gjp-linear') {
  const { data, excess } = projectReference(volume, view, { method, knee: KNEE });
  return [...data].flatMap((value, i) => [value, excess[i]]);
}

const blank = (mebibytes) => ({ low: [0, 0, 0], high: [1023, 511, mebibytes - 1], bytesPerTexel: 2 });

describe.each(['R16', 'R32F'])('%s', (storage) => {
  describe.each([[[2, 0, 1]], [[1, 0, 2]], [[0, 1, 2]]])('in the order %j', (order) => {
    test.each(['gjp-linear', 'gjp-spline', 'dda'])('%s: both kernels agree with the reference', async (method) => {
      const volume = roughVolume(31, [24, 31, 18], true);
      const heaps = [new Heap(kernel), new Heap()];
      const [fast, plain] = await Promise.all(heaps.map((heap) => hold(heap, 0, volume, storage, order)));
      expect(heaps.map((heap) => heap.bricks(0)[0].place !== undefined)).toEqual([true, false]);
      for (const [k, kind] of [...VIEW_KINDS, ...VIEW_KINDS].entries()) {
        const view = randomView(40 + k, volume, kind);
        expect(worstError(fast(view, method), plain(view, method))).toBeLessThan(1e-6);
        expect(worstError(plain(view, method), reference(volume, view, method))).toBeLessThan(1e-6);
      }
    });
  });
});

test('a ray of 16,000 samples neither drifts nor loses digits', async () => {
  // The density rises along x, so the integral tells where the ray was.
  const ramp = sampled([40, 16000, 4], [1, 1, 1], ([x]) => 20.1 + x);
  const view = { direction: [0.0017, 1, 0], center: [3, 0, 0], u: [1, 0, 0], v: [0, 0, -1], width: 1, height: 1 };
  const [integral] = (await hold(new Heap(kernel), 0, ramp, 'R32F'))(view);
  expect(integral / (23.1 * 16000 * Math.hypot(0.0017, 1))).toBeCloseTo(1, 6);
});

describe('the heap', () => {
  const volume = roughVolume(32);
  const view = randomView(33, volume);

  test('keeps a brick as it grows, and gives memory back when others are dropped', async () => {
    const heap = new Heap(kernel);
    heap.add(1, blank(20));
    const project = await hold(heap, 2, volume);
    const before = project(view);
    heap.add(3, blank(40));
    expect(heap.bytes).toBeGreaterThan(60 * MIB);
    expect(project(view, 'dda')).toEqual((await hold(new Heap(), 0, volume))(view, 'dda'));
    heap.drop(1);
    heap.drop(3);
    expect(heap.bytes).toBeLessThan(STAGING_BYTES + MIB);
    expect(project(view)).toEqual(before);
  });

  test('starts a brick empty, whatever was dropped before it', () => {
    const heap = new Heap(kernel);
    heap.add(1, blank(1)).texels.fill(7);
    heap.drop(1);
    expect(heap.add(2, blank(1)).texels.some(Boolean)).toBe(false);
  });

  // The blank bricks are never touched, so they take addresses but no memory.
  test.each([
    ['reads a brick beyond 2 GiB', [2100], true],
    ['gives a brick that finds no room to the plain kernel', [2048, 2045], false],
  ])('%s', async (_, blanks, isPlaced) => {
    const heap = new Heap(kernel);
    for (const size of blanks) heap.add(1, blank(size));
    const large = roughVolume(34, [100, 90, 80]);
    const project = await hold(heap, 2, large);
    expect(heap.bricks(2)[0].place !== undefined).toBe(isPlaced);
    const oblique = randomView(35, large);
    expect(worstError(project(oblique), reference(large, oblique))).toBeLessThan(1e-6);
  });
});

// Content Security Policy Level 3, "EnsureCSPDoesNotBlockWasmByteCompilation".
test.each([
  ['', true],
  ["img-src 'none'; frame-ancestors 'self'", true],
  ["default-src 'self'", false],
  ["default-src 'self' 'unsafe-eval'", true],
  ["default-src 'self'; script-src 'self' 'wasm-unsafe-eval'", true],
  ["  SCRIPT-SRC\t'WASM-UNSAFE-EVAL' ;", true],
  ["default-src 'wasm-unsafe-eval'; script-src 'self'", false],
  ["script-src 'self'; script-src 'wasm-unsafe-eval'", false],
  ["script-src 'wasm-unsafe-eval', default-src 'self'", false],
  ["default-src 'self'; script-src-elem 'wasm-unsafe-eval'", false],
])('the policy "%s" allows WebAssembly: %s', (header, allows) => expect(allowsWasm(header)).toBe(allows));

test.each([Int16Array, Uint16Array])('both ways of scattering a %o give the same brick', (Part) => {
  const box = { low: [2, 1, 3], high: [22, 4, 15] };
  const layout = { low: [0, 0, 0], high: [24, 5, 16], bytesPerTexel: 2 };
  const part = new Part(21 * 4 * 13).map((_, i) => (i % 5 ? i * 7919 : Part === Int16Array ? -1000 : 0));
  const [fast, plain] = [new Heap(kernel), new Heap()].map((heap) => {
    const brick = heap.add(0, { ...layout, strides: stridesOf(layout, [2, 0, 1]) });
    scatter(part, box, brick);
    return brick.texels;
  });
  expect(fast).toEqual(plain);
  // The part's texel (1, 0, 0) is the brick's (3, 1, 3).
  expect(plain[3 + 17 * (3 + 25 * 1)]).toBe(7919 + (Part === Int16Array ? 1000 : 0));
});
