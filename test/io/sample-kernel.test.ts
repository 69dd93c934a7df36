// The WebAssembly loops for 16-bit samples against the plain ones.
import { beforeAll, expect, test } from 'vitest';
import { keepStoredBits } from '../../src/io/dicom/stored-bits.js';
import { loadSampleKernel } from '../../src/io/raster/sample-kernel.js';
import { VoxelStore } from '../../src/io/raster/voxel-store.js';
import { seeded } from '../support/random.js';

const random = seeded(2);
/** The last is more than the kernel's memory holds. */
const LENGTHS = [1, 7, 8, 9, 2 ** 17 + 3];
const noise = (Type, length, low, high) => new Type(length + 1).map(() => Math.floor(random(low, high))).subarray(1);
const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

let kernel;
beforeAll(async () => expect((kernel = await loadSampleKernel(Infinity))).toBeDefined());

test.each([
  [12, 11],
  [12, 15],
  [15, 14],
  [1, 0],
])('keeps %d bits that end at bit %d', (bitsStored, highBit) => {
  for (const Type of [Int16Array, Uint16Array]) {
    for (const length of LENGTHS) {
      const [samples, image] = [noise(Type, length, 0, 65536), { bitsStored, isSigned: Type === Int16Array } as any];
      const plain = keepStoredBits(samples.slice(), image, highBit);
      expect(bytesOf(keepStoredBits(samples, image, highBit, kernel)).equals(bytesOf(plain))).toBe(true);
    }
  }
});

const padding = { low: -2000, high: -1990, value: -1000 };

test.each([
  ['uint16', 0, 4096, { slope: 1, intercept: -1024 }, Int16Array],
  ['int16', -2048, 2048, { slope: -3, intercept: 7, padding }, Int16Array],
  ['uint16', 60000, 65536, { slope: 1, intercept: -40000 }, Int16Array],
  ['uint16', 33792, 33793, { slope: 1, intercept: -1024 }, Float32Array],
  ['uint16', 33791, 33792, { slope: 1, intercept: -1024 }, Int16Array],
  ['int16', -32768, -32767, { slope: 1, intercept: -1 }, Float32Array],
  ['int16', -32767, -32766, { slope: 1, intercept: -1 }, Int16Array],
])('rescales %s from %d to %d by %j', (type: any, low, high, rescale: any, Stored) => {
  for (const length of LENGTHS) {
    const samples = noise(type === 'int16' ? Int16Array : Uint16Array, length, low, high);
    const store = new VoxelStore('ct', [length, 1, 1], type, true, kernel);
    store.write(0, samples, rescale);
    const isPadding = (stored) => rescale.padding && stored >= padding.low && stored <= padding.high;
    const valueOf = (stored) => (isPadding(stored) ? padding.value : stored * rescale.slope + rescale.intercept);
    expect(store.data).toBeInstanceOf(Stored);
    expect(store.data.findIndex((value, i) => value !== valueOf(samples[i]))).toBe(-1);
  }
});

test('one value that does not fit widens the store, wherever it lies', () => {
  for (const at of [0, 5, 2 ** 17 + 2]) {
    const samples = noise(Uint16Array, 2 ** 17 + 3, 0, 4096).fill(50000, at, at + 1);
    const store = new VoxelStore('ct', [samples.length, 1, 1], 'uint16', false, kernel);
    store.write(0, samples, { slope: 1, intercept: 0 });
    expect(store.data).toBeInstanceOf(Uint16Array);
    expect(bytesOf(store.data).equals(bytesOf(samples))).toBe(true);
  }
});
