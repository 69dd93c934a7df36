import { expect, test } from 'vitest';
import * as lab from '../../src/lab/index.js';
import { viewOrder } from '../../src/lab/sart/view-order.js';

const scan = lab.circularScan(4, 2);
const image = { width: 4, height: 4, data: new Float32Array(16) };
const grid = { dims: [4, 4, 4], spacing: [64, 64, 64] };

test('"skiagram/lab" has these names', () => {
  expect(Object.keys(lab).sort()).toEqual([
    'circularScan',
    'projectSheppLogan',
    'sart',
    'sheppLogan',
    'syntheticChest',
  ]);
});

test.each([1, 2, 23, 100, 804])('each of %i views comes once, far from the one before', (count) => {
  const order = viewOrder(count);
  expect([...order].sort((a, b) => a - b)).toEqual([...order.keys()]);
  const steps = order.slice(1).map((view, turn) => Math.abs(view - order[turn]));
  expect(steps.every((step) => Math.min(step, count - step) > count / 4)).toBe(true);
});

test.each<[string, any[]]>([
  ['same length', [[image], scan, grid]],
  ['same length', [[], [], grid]],
  ['same length', []],
  ['projections[1].data must be a Float32Array', [[image, null], scan, grid]],
  ['projections[1] must have the 4 × 4 pixels', [[image, { ...image, width: 2, height: 8 }], scan, grid]],
  ['projections[0] has NaN at pixel 1, 2', [[{ ...image, data: image.data.with(9, NaN) }, image], scan, grid]],
  ['geometries[1]: A geometry needs', [[image, image], [scan[0], {}], grid]],
  ['dims must be', [[image, image], scan, { ...grid, dims: [4, -4, 4] }]],
  ['dims must be', [[image, image], scan]],
  ['pass the limit', [[image, image], scan, { ...grid, dims: [4000, 4000, 4000] }]],
  ['spacing must be', [[image, image], scan, { dims: [4, 4, 4] }]],
  ['iterations must be', [[image, image], scan, grid, { iterations: 0 }]],
  ['relaxation must be', [[image, image], scan, grid, { relaxation: 2 }]],
  ['method must be', [[image, image], scan, grid, { method: 'siddon' }]],
  ['SART needs WebGL2', [[image, image], scan, grid]],
])('sart refuses with "%s"', async (message, input) => {
  const refusal = { name: 'SkiagramError', message: expect.stringContaining(message) };
  await expect((lab.sart as any)(...input)).rejects.toMatchObject(refusal);
});
