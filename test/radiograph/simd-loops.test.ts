// The look's WebAssembly loops against the plain ones, at sizes that end anywhere within a vector.
import { beforeAll, describe, expect, test } from 'vitest';
import { PLAIN_LOOPS } from '../../src/radiograph/cpu/pixel-loops.js';
import { loadPixelLoops } from '../../src/radiograph/cpu/simd-loops.js';
import { attenuationTable, TABLE_MIDDLE_MM, TABLE_SIZE } from '../../src/radiograph/physics/materials.js';
import { spectrumOf } from '../../src/radiograph/physics/spectrum.js';
import { PRESETS } from '../../src/radiograph/look.js';
import { seeded } from '../support/random.js';

const random = seeded(5);
const noise = (count, low, high) => Float32Array.from({ length: count }, () => random(low, high));
const half = (side) => Math.ceil(side / 2);
const table = Float32Array.from(attenuationTable(spectrumOf(PRESETS.radiograph)));

let simd;
beforeAll(async () => expect((simd = await loadPixelLoops())).not.toBe(PLAIN_LOOPS));

function expectSame(name, count, ...values) {
  const [plain, fast] = [PLAIN_LOOPS, simd].map((loops) => {
    const output = new Float32Array(count).fill(NaN);
    loops[name](output, ...values);
    return output;
  });
  const worst = plain.reduce((most, value, i) => Math.max(most, Math.abs(fast[i] - value) / (1 + Math.abs(value))), 0);
  expect(worst).toBeLessThan(2e-6);
}

// prettier-ignore
describe.each([[1, 1], [2, 3], [3, 2], [4, 4], [5, 1], [7, 6], [8, 9], [9, 8], [18, 5], [61, 47], [65535, 2]])('%d × %d', (width, height) => {
  const [count, coarseCount] = [width * height, half(width) * half(height)];

  test.each([2, 4])('attenuates rays of %d channels', (channels) => {
    // Air, a negative excess and an excess above the sum are all among them.
    const rays = noise(count * channels, -100, 400).map((mm, i) => (i % 40 < 16 && count > 9 ? 0 : mm));
    expectSame('attenuate', count, count, rays, channels, table, TABLE_SIZE, 1, -0.25, 0.75, TABLE_MIDDLE_MM);
  });

  test.each([3, 1e30])('halves, capped at %d', (most) => {
    expectSame('reduce', coarseCount, half(width), half(height), noise(count, -1, 5), width, height, most);
  });

  test.each([1, 2])('adds detail to a level of %d channels', (channels) => {
    const coarser = noise(coarseCount * channels, 0, 5);
    expectSame('boost', 2 * count, width, height, noise(count, 0, 5), coarser, channels, 0.5, 0.25, 4);
  });

  test.each([0, 1, 2])('displays with a level of %d channels', (channels) => {
    const detail = [noise(coarseCount * channels, 0, 2), channels, 0.5, 0.25, 4];
    for (const tone of [[0.25, 0.25, false], [1e-6, 1e-6, true]]) {
      expectSame('display', count, width, height, noise(count, -1, 6), ...detail, 1, 0.25, ...tone);
    }
  });
});

test('a picture too large for their memory gets the plain loops', () => {
  const [width, height] = [4096, 4096];
  const [source, halved] = [new Float32Array(width * height).fill(2), new Float32Array((width * height) / 4)];
  simd.reduce(halved, width / 2, height / 2, source, width, height, 1e30);
  expect(halved.findIndex((value) => value !== 2)).toBe(-1);
});
