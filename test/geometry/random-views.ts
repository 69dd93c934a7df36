import { expect } from 'vitest';
import { addScaled, cross, type Vec3 } from '../../src/core/vec.js';
import { cArm } from '../../src/geometry/c-arm.js';
import type { Geometry } from '../../src/geometry/geometry.js';
import { seeded } from '../support/random.js';

type Random = ReturnType<typeof seeded>;

export const randomPoint = (random: Random, reach: number) => [0, 1, 2].map(() => random(-reach, reach)) as Vec3;

/** Any pose, with a detector that is neither square nor centred. One angle in four is a multiple of 90°. */
export function randomCArm(random: Random) {
  const angle = (limit: number) =>
    random() < 0.25 ? 90 * Math.round(random(-limit, limit) / 90) : random(-limit, limit);
  return {
    isocenter: randomPoint(random, 100),
    primary: angle(180),
    secondary: angle(90),
    roll: angle(180),
    mirror: random() < 0.5,
    sourceToIsocenter: random(600, 900),
    sourceToDetector: random(1100, 1500),
    width: Math.floor(random(90, 130)),
    height: Math.floor(random(60, 89)),
    pixelSize: [random(1.5, 2), random(2.1, 3)] as [number, number],
    offset: [random(5, 20), random(-20, -5)] as [number, number],
  };
}

export function randomViews(seed: number, count = 200, options = {}): Geometry[] {
  const random = seeded(seed);
  return Array.from({ length: count }, () => cArm({ ...randomCArm(random), ...options }));
}

/** With pixels that are not rectangles, on a tilted detector. */
export const skew = (view: Geometry): Geometry => ({
  ...view,
  v: addScaled(addScaled(view.v, view.u, 0.2), cross(view.u, view.v), 0.05),
});

/** The same shape, with every number within `tolerance`. */
export function expectNear(actual: any, expected: any, tolerance = 1e-7, path = 'value') {
  if (typeof expected === 'number') {
    if (!(Math.abs(actual - expected) <= tolerance)) expect.fail(`${path} is ${actual}, not ${expected}`);
  } else if (typeof expected === 'object') {
    expect(Object.keys(actual).sort(), path).toEqual(Object.keys(expected).sort());
    for (const key of Object.keys(expected)) expectNear(actual[key], expected[key], tolerance, `${path}.${key}`);
  } else {
    expect(actual, path).toBe(expected);
  }
}

export const refusal = (mention: string, code = 'invalid-geometry') =>
  expect.objectContaining({ code, message: expect.stringContaining(mention) });
