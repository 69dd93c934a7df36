import { describe, expect, test } from 'vitest';
import type { Vec3 } from '../../src/core/vec.js';
import { seeded } from '../support/random.js';
import { OBLIQUE } from './support.js';
import { box, ellipsoid, scaled, tryScene, tube, union, within, type Scene, type Thing } from './table-support.js';

const CLINICAL = { dims: [110, 80, 30] as Vec3, spacing: [3, 3, 8] as Vec3 };
const SMALL = { dims: [90, 90, 40] as Vec3, spacing: [0.4, 0.4, 2.4] as Vec3 };
const BENCH = { dims: [100, 70, 40] as Vec3, spacing: [1, 1, 2] as Vec3 };

/** Two shells around foam, with its top at y = 60. */
const couch = union(box([0, 75, 0], [147, 12, 1e3], -900), box([0, 75, 0], [150, 15, 1e3], 400));
const skull = union(ellipsoid([0, -22, 0], [65, 82, 85], 1200, 5), ellipsoid([0, -70, -60], [35, 25, 30], 900));
const bones = union(
  ellipsoid([-60, 40, -20], [18, 20, 130], 1300, 5, 100),
  ellipsoid([10, 50, 30], [9, 10, 80], 900),
  ellipsoid([70, 56, 0], [40, 4, 60], 700),
);
/** Its legs and tail are 2 mm thick. It lies in a tube of 13 mm radius. */
const mouse = union(
  ellipsoid([0, 8, 0], [1.2, 1.2, 25], 900),
  ellipsoid([0, 3, 12], [6.5, 6, 7], -600),
  ellipsoid([0, 4, 0], [9, 9, 30], 20),
  ...[-1, 1].map((side) => ellipsoid([9.5 * side, 7, -25], [1, 1, 14], 150)),
  ellipsoid([0, 11.5, -36], [1, 1, 14], 80),
);
const chestWithThinWall = union(
  ellipsoid([0, 5, 0], [18, 25, 300], 40),
  ellipsoid([0, 15, 0], [60, 45, 400], 30, 6, -750),
);
const components = [-30, -8, 25].map((x, i) => box([x, 4 - i, 20 * i - 20], [7, 5 + i, 8], 2500));
const circuitBoard = (halfLength: number) => union(box([0, 10, 0], [45, 1, halfLength], 1100), ...components);
const heatSink = union(
  box([0, 20, 0], [40, 4, 99], 2000),
  ...[-36, -12, 12, 36].map((x) => box([x, 0, 0], [1, 22, 99], 2000)),
);
const scapula = union(
  ellipsoid([0, 10, 0], [45, 1.5, 70], 800),
  ellipsoid([30, -2, 10], [12, 12, 14], 500),
  ellipsoid([0, 4, 5], [30, 6, 2], 800),
);
const torso = union(ellipsoid([0, 20, 0], [15, 15, 500], 500), ellipsoid([0, -15, 0], [120, 75, 400], 20));
const turned =
  (thing: Thing, angle: number): Thing =>
  ([x, y, z]) =>
    thing([x, y * Math.cos(angle) - z * Math.sin(angle), y * Math.sin(angle) + z * Math.cos(angle)]);

describe.each<[string, Scene]>([
  ['a dry skull', { body: skull, ...CLINICAL }],
  ['bare bones in several pieces', { body: bones, ...CLINICAL }],
  ['a mouse', { body: mouse, ...SMALL }],
  ['a circuit board', { body: circuitBoard(35), ...BENCH }],
  ['a plate with nothing on it', { body: box([0, 0, 0], [45, 2, 99], 300), ...BENCH }],
  ['a pipe', { body: tube(25, 3, 3000), ...BENCH }],
  ['an inflated lung', { body: ellipsoid([0, 0, 0], [40, 25, 30], -820), ...BENCH }],
  [
    'steel in a light housing',
    {
      body: union(box([0, 0, 0], [15, 15, 15], 30000), box([0, 0, 0], [40, 30, 30], -700)),
      unit: 'relative',
      ...BENCH,
    },
  ],
  [
    'a shaft whose cortex is just under the skin',
    { body: union(tube(18, 5, 1200), ([x, y]) => (within(x, y + 8, 42, 32) ? 30 : undefined)), ...BENCH },
  ],
])('%s', (_, scene) => {
  test('stays whole, and no table is found', async () => {
    const { kept, hasTable, codes } = await tryScene(scene);
    expect(kept).toBeGreaterThan(0.999);
    expect(hasTable).toBe(false);
    expect(codes).not.toContain('uncertain-table');
  });
});

describe.each<[string, Scene]>([
  ['a dry skull on a couch', { body: skull, table: couch, ...CLINICAL }],
  ['bare bones on a couch', { body: bones, table: couch, ...CLINICAL }],
  ['a mouse in a cradle', { body: mouse, table: tube(13, 1.2, 250, 2), ...SMALL }],
  ['an infant with a thin chest wall', { body: chestWithThinWall, table: couch, ...CLINICAL }],
  ['a cone-beam CT whose values run low', { body: torso, table: couch, gain: 0.55, ...CLINICAL }],
  ['a cone-beam CT whose values run high', { body: torso, table: couch, gain: 1.3, ...CLINICAL }],
  ['a patient in attenuation coefficients', { body: torso, table: couch, gain: 2e-5, unit: 'relative', ...CLINICAL }],
  ['a patient on a couch that sags', { body: torso, table: turned(couch, 0.015), ...CLINICAL }],
])('%s', (_, scene) => {
  test('stays whole, and its table goes', async () => {
    const { kept, left, codes } = await tryScene(scene);
    expect(kept).toBeGreaterThan(0.99);
    expect(left).toBeLessThan(0.08);
    expect(codes).toEqual([]);
  });
});

describe.each<[string, Scene]>([
  ['a circuit board that the scan cuts off', { body: circuitBoard(99), ...BENCH }],
  ['a heat sink that the scan cuts off', { body: heatSink, ...BENCH }],
  ['a shoulder blade that the scan cuts off', { body: scapula, ...BENCH }],
  ['a mouse in a closed tube', { body: mouse, table: tube(13, 1.2, 250), ...SMALL }],
  ['a mouse in a cradle as dense as flesh', { body: mouse, table: tube(13, 2, 20, 2), ...SMALL }],
  ['a patient on a board as dense as flesh', { body: torso, table: box([0, 66, 0], [150, 12, 999], 20), ...CLINICAL }],
  ['a patient on a couch that lies askew', { body: turned(torso, 0.15), table: turned(couch, 0.15), ...CLINICAL }],
  ['a patient on a couch that ends', { body: torso, table: (at) => (at[2] < 30 ? couch(at) : undefined), ...CLINICAL }],
  [
    'a lung on a couch',
    {
      body: union(ellipsoid([0, 20, 0], [30, 30, 40], 40), ellipsoid([0, 5, 0], [100, 55, 90], -800)),
      table: couch,
      ...CLINICAL,
    },
  ],
  ['a skull on a couch that ends', { body: skull, table: (at) => (at[2] < 30 ? couch(at) : undefined), ...CLINICAL }],
])('%s', (_, scene) => {
  test('stays whole, and a table that stays is warned of', async () => {
    const { kept, left, codes } = await tryScene(scene);
    expect(kept).toBeGreaterThan(0.99);
    if (left > 0.1) expect(codes).toEqual(['uncertain-table']);
  });
});

/** One to six solids, shells, plates and rods of one material, anywhere above y = 60 in the clinical grid. */
function randomBody(random: ReturnType<typeof seeded>): Thing {
  const hu = [-750, -100, 30, 400, 1200, 6000][Math.floor(random(0, 6))];
  const pieces = Array.from({ length: Math.floor(random(1, 7)) }, () => {
    const radii = [random(20, 110), random(15, 70), random(30, 200)];
    const kind = random();
    if (kind < 0.3) radii[Math.floor(random(0, 2))] = random(3, 6);
    else if (kind < 0.45) radii.splice(0, 2, random(3, 8), random(3, 8));
    const center = [random(-70, 70), 60 - radii[1] - (random() < 0.5 ? 0 : random(0, 50)), random(-80, 80)];
    return ellipsoid(center, radii, hu + random(-40, 40), kind > 0.8 ? random(3, 9) : 0);
  });
  return union(...pieces);
}

const TURNS = [undefined, [0, 1, 0, -1, 0, 0, 0, 0, 1], [-1, 0, 0, 0, -1, 0, 0, 0, 1], OBLIQUE];

test.for(Array.from({ length: 30 }, (_, seed) => seed))('keeps a body of any size and shape: seed %i', async (seed) => {
  const random = seeded(seed);
  const size = seed % 3 ? 10 ** random(-1.7, 0.3) : 1;
  const direction = TURNS[Math.floor(random(0, 4))];
  const scene: Scene = {
    body: scaled(randomBody(random), size),
    table: seed % 2 ? scaled(couch, size) : undefined,
    dims: [80, 80, 24],
    spacing: [4 * size, 4 * size, 10 * size],
    direction,
    ...(random() < 0.3 ? { unit: 'relative', gain: 10 ** random(-5, 1) } : { gain: random(0.6, 1.2) }),
  };
  const { kept, left, hasTable, codes } = await tryScene(scene);
  expect(kept).toBeGreaterThan(scene.table ? 0.99 : 0.999);
  if (!scene.table) expect(hasTable).toBe(false);
  if (hasTable && left > 0.5) expect(codes).toEqual(['uncertain-table']);
});
