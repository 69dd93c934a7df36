import { expect, test } from 'vitest';
import { chordLength } from '../../src/mesh/intersect.js';
import { measureMesh } from '../../src/mesh/measure.js';
import { box, cube, moved, reversed, soup } from './support.js';

test('a turned bar has its volume, centre and long axis', () => {
  const turn = ([x, y, z]: number[]) => [0.6 * x + 0.8 * y + 100, -0.8 * x + 0.6 * y, z - 300];
  const { volume, center, axis } = measureMesh(soup(moved(box([0, 0, 0], [20, 5, 10]), turn)));
  expect([volume, ...center, ...axis]).toEqual(
    [1000, 108, -6.5, -295, -0.6, 0.8, 0].map((value) => expect.closeTo(value, 4)),
  );
});

test('a cube, which has no long axis, still gets a unit vector', () => {
  expect(Math.hypot(...measureMesh(soup(cube(1))).axis)).toBeCloseTo(1);
});

const hollow = soup([...cube(5), ...reversed(cube(2))]);

test('rays through edges and vertices cross once', () => {
  expect(chordLength(hollow, [0, 0, 0], [0, 0, 2])).toBeCloseTo(6, 10);
  expect(chordLength(hollow, [0, 0, 0], [1, 1, 0])).toBeCloseTo(6 * Math.SQRT2, 10);
  expect(chordLength(hollow, [0, 0, 0], [1, 1, 1])).toBeCloseTo(6 * Math.sqrt(3), 10);
});

test('a ray may begin and end in the material', () => {
  expect(chordLength(hollow, [0, 1, -4], [0, 0, 7], 0, 1)).toBeCloseTo(3, 10);
});
