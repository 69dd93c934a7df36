import { describe, expect, test } from 'vitest';
import { calibrate } from '../../src/volume/levels/calibrate.js';
import { withLevels } from '../../src/volume/levels/with-levels.js';
import { densityOf } from '../../src/volume/volume.js';
import { seeded } from '../support/random.js';

const DIMS: [number, number, number] = [40, 36, 20];
const clip = (value, low, high) => Math.min(high, Math.max(low, value));
const isSame = (a, b) => a.constructor === b.constructor && a.every((value, i) => value === b[i]);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** x, y and z run from −1 to 1. */
function grid(Type, valueAt, dims = DIMS) {
  const data = new Type(dims[0] * dims[1] * dims[2]);
  for (let i = 0; i < data.length; i++) {
    const [column, row, slice] = [i % dims[0], Math.floor(i / dims[0]) % dims[1], Math.floor(i / dims[0] / dims[1])];
    data[i] = valueAt((2 * column + 1) / dims[0] - 1, (2 * row + 1) / dims[1] - 1, (2 * slice + 1) / dims[2] - 1, i);
  }
  return { data, dims };
}

/** A trunk of random size in Hounsfield units, with fat, a lung, a spine, blurred edges and noise. */
function patient(seed, noise = 8) {
  const random = seeded(seed);
  const [a, b, lung] = [random(0.55, 0.8), random(0.4, 0.7), random(0.1, 0.3)];
  const inside = (distance) => clip(0.5 - 15 * distance, 0, 1);
  return grid(Int16Array, (x, y) => {
    const depth = (Math.hypot(x / a, y / b) - 1) * b;
    const hu = -1000 + 900 * inside(depth) + 140 * inside(depth + 0.1);
    const organs = 700 * inside(Math.hypot(x - 0.15, y - 0.15) - 0.13) - 880 * inside(Math.hypot(x + 0.2, y) - lung);
    return Math.round(hu + organs + noise * (random(-1, 1) + random(-1, 1) + random(-1, 1)));
  }).data;
}

/** The parallel projection along y, scaled to a sum of 1. */
function projection(densities) {
  const image = new Float64Array(DIMS[0] * DIMS[2]);
  densities.forEach((density, i) => (image[(i % DIMS[0]) + DIMS[0] * Math.floor(i / DIMS[0] / DIMS[1])] += density));
  const total = sum(image);
  return image.map((value) => value / total);
}

function errorOf({ data, unit }, hu) {
  const expected = projection(Array.from(hu, (value: number) => densityOf(value, 'hu')));
  const image = projection(Array.from(data, (value: number) => densityOf(value, unit)));
  return sum(image.map((value, i) => Math.abs(value - expected[i])));
}

const load = (voxels, options = {}, hints = {}) =>
  calibrate('scan', { ...voxels, data: voxels.data.slice() }, options, hints);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const CT = patient(1);
const isCorner = (x, y) => Math.hypot(x, y) > 1;

test('a scan that is scaled and offset far from Hounsfield units gives the same projection, up to a factor', () => {
  const random = seeded(14);
  for (let seed = 0; seed < 40; seed++) {
    const hu = patient(seed, random() < 0.3 ? 0 : random(2, 12));
    const isSmall = seed % 2;
    const scale = 10 ** (isSmall ? random(-5, -2) : random(-0.5, 1.3));
    const offset = isSmall ? random(-3000, 3000) * scale : Math.sign(random(-1, 1)) * random(25_000, 60_000);
    const volume = load(grid(isSmall ? Float32Array : Int32Array, (x, y, z, i) => hu[i] * scale + offset));
    expect(errorOf(volume, hu), `seed ${seed}: × ${scale} + ${offset}`).toBeLessThan(0.02);
    expect(codesOf(volume)).toEqual(['not-hounsfield']);
  }
});

test('a crop of a true CT never changes, with or without padding around it', () => {
  const random = seeded(5);
  const patients = [0, 1, 2, 3].map((seed) => patient(seed, 12));
  for (let seed = 0; seed < 120; seed++) {
    const hu = patients[seed % 4];
    const dims = DIMS.map((count) => Math.floor(random(8, 0.6 * count))) as typeof DIMS;
    const [left, top] = [0, 1].map((axis) => Math.floor((DIMS[axis] - dims[axis]) * random(0.2, 0.8)));
    const crop = grid(
      Int16Array,
      (x, y, z, i) => {
        const [column, row, slice] = [
          i % dims[0],
          Math.floor(i / dims[0]) % dims[1],
          Math.floor(i / dims[0] / dims[1]),
        ];
        return seed % 3 === 0 && isCorner(x, y) ? -3024 : hu[left + column + DIMS[0] * (top + row + DIMS[1] * slice)];
      },
      dims,
    );
    const volume = load(crop, {}, { claim: seed % 2 ? 'hu' : undefined });
    expect(
      volume.data.every((value, i) => value === crop.data[i]),
      `seed ${seed}`,
    ).toBe(true);
    if (crop.data.some((value) => value < -100)) expect(volume.unit).toBe('hu');
  }
});

describe('air is empty, and a warning says what was assumed', () => {
  const same = (hu) => hu;
  const round = (hu, isOutside) => (isOutside ? -1000 : hu);
  const random = seeded(2);
  test.each([
    ['unsigned with padding', Int16Array, (hu, isOutside) => (isOutside ? -2000 : Math.max(0, hu + 1024)), round],
    ['plus 32768', Uint16Array, (hu) => hu + 32768, same],
    ['the intercept applied twice', Int16Array, (hu) => hu - 1024, same],
    ['times ten', Int16Array, (hu) => 10 * hu, same],
    ['−1 to 1', Float32Array, (hu) => hu / 1000, same],
    ['z-scores with NaN in the corners', Float32Array, (hu, isOutside) => (isOutside ? NaN : (hu + 600) / 480), round],
    ['attenuation in 1/cm', Float32Array, (hu) => 0.19 * (1 + hu / 1000), same],
    ['8 bits with grey air', Uint8Array, (hu) => Math.round(120 + hu / 10), same],
    [
      'micro-CT with black corners',
      Uint16Array,
      (hu, isOutside) => (isOutside ? 0 : 17_000 + 9 * hu + random(-50, 50)),
      round,
    ],
    ['micro-CT with white corners', Uint16Array, (hu, isOutside) => (isOutside ? 65535 : 17_000 + 9 * hu), round],
    ['metal', Float32Array, (hu) => (hu > 700 ? 30 : hu / 1000), (hu) => (hu > 700 ? 30_000 : hu)],
    ['clipped to a window', Int16Array, (hu) => clip(hu, -200, 400), (hu) => clip(hu, -200, 400) - 800],
    ['a body times its mask', Int16Array, (hu) => (hu > -400 ? hu : 0), (hu) => (hu > -400 ? hu : -1000)],
    ['bones times their mask', Int16Array, (hu) => (hu > 200 ? hu - 250 : 0), (hu) => hu - 1250],
    ['zeros in the corners', Int16Array, (hu, isOutside) => (isOutside ? 0 : hu), round],
  ])('%s', (_, Type, stored, meant) => {
    const volume = load(grid(Type, (x, y, z, i) => stored(CT[i], isCorner(x, y))));
    expect(errorOf(volume, grid(Float32Array, (x, y, z, i) => meant(CT[i], isCorner(x, y))).data)).toBeLessThan(0.02);
    expect(volume.warnings).toHaveLength(1);
  });
});

test('Hounsfield units plus a stored offset come back exactly', () => {
  const volume = load(grid(Uint16Array, (x, y, z, i) => CT[i] + 32768));
  expect(volume.levels).toEqual({ air: 31768, water: 32768 });
  expect(isSame(volume.data, CT)).toBe(true);
});

test('values whose air is 0 stay as they are: a label map, and an 8-bit export', () => {
  for (const valueOf of [(hu) => (hu > 300 ? 7 : hu > -500 ? 1 : 0), (hu) => clip((hu + 160) * 0.6, 0, 255)]) {
    const voxels = grid(Uint8Array, (x, y, z, i) => valueOf(CT[i]));
    const volume = load(voxels);
    expect([volume.unit, volume.levels, volume.data]).toEqual(['relative', undefined, voxels.data]);
  }
});

test('an MR scan with a few negative values does not pass for a CT', () => {
  const random = seeded(3);
  const volume = load(grid(Int16Array, (x, y, z, i) => (i % 999 ? random(2000, 12_000) : -600)));
  expect([volume.unit, codesOf(volume)]).toEqual(['relative', ['not-hounsfield']]);
});

test.each([-1000, -1024, -3024, 0])('a drawn object of water and bone, in %i, stays as it is', (outside) => {
  for (const radius of [0.6, 1]) {
    const voxels = grid(Int16Array, (x, y, z) => {
      if (Math.hypot(x, y) > radius) return outside;
      return Math.hypot(x - 0.2, y) < 0.25 ? 1000 : outside === 0 && Math.hypot(x + 0.3, y, z) < 0.2 ? -1000 : 0;
    });
    const { data, unit } = load(voxels);
    expect([isSame(data, voxels.data), unit]).toEqual([true, 'hu']);
  }
});

test("the caller's unit or levels overrule the scan, with no warning", async () => {
  const voxels = grid(Uint16Array, (x, y, z, i) => 7000 + 2 * CT[i]);
  expect(load(voxels, { unit: 'hu' })).toEqual({ data: voxels.data, unit: 'hu', warnings: [] });
  const levels = { air: 5000, water: 7000 };
  expect(load(voxels, levels)).toEqual({ data: CT, unit: 'hu', levels, warnings: [] });
  expect(Math.abs(load(voxels, { water: 7000 }).levels!.air - 5000)).toBeLessThan(30);
  expect(load({ data: CT, dims: DIMS }, { air: -900 }).levels).toEqual({ air: -900, water: 0 });

  const later = await withLevels({ ...load(voxels), dims: DIMS, indexToWorld: [] }, levels);
  expect(later.data.every((value, i) => Math.abs(value - CT[i]) <= 1)).toBe(true);
  expect(later.warnings).toEqual([]);
});
