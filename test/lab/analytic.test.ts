import { expect, test } from 'vitest';
import { circularScan, projectSheppLogan } from '../../src/lab/index.js';
import { densityAt } from './published-phantom.js';
import { VIEWS } from './views.js';

test('the ray along x through the centre has the chords of the skull, the brain and both ventricles', async () => {
  const ray = { direction: [1, 0, 0], center: [0, 0, 0], u: [0, 1e-6, 0], v: [0, 0, 1e-6], width: 1, height: 1 };
  function ventricle(a, b, x0, degrees) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const [square, linear, constant] = [(cos / a) ** 2 + (sin / b) ** 2, (2 * x0 * cos) / a ** 2, (x0 / a) ** 2 - 1];
    return Math.sqrt(linear ** 2 - 4 * square * constant) / square;
  }
  const brain = 2 * 0.6624 * Math.sqrt(1 - (0.0184 / 0.874) ** 2);
  const expected = 2 * 0.69 - 0.8 * brain - 0.2 * (ventricle(0.11, 0.31, 0.22, 8) + ventricle(0.16, 0.41, 0.22, 28));
  expect((await projectSheppLogan(ray as any)).data[0]).toBeCloseTo(128 * expected, 4);
});

test.each(Object.keys(VIEWS))('the float64 twin agrees with small steps through the phantom: %s', async (name) => {
  const { source, direction, center, u, v, width, height, beyondDetector } = VIEWS[name];
  const { data } = await projectSheppLogan(VIEWS[name], { oversampling: 1 });
  const step = 0.05;
  for (let pixel = 3; pixel < data.length; pixel += 11) {
    const [right, down] = [(pixel % width) - (width - 1) / 2, Math.floor(pixel / width) - (height - 1) / 2];
    const point = center.map((at, axis) => at + right * u[axis] + down * v[axis]);
    const along = direction ?? point.map((at, axis) => at - source[axis]);
    const mm = Math.hypot(...along);
    const [from, to] = source ? [-mm, beyondDetector ? 400 : 0] : [-400, 400];
    let sum = 0;
    for (let t = from + step / 2; t < to; t += step) {
      const at = (axis) => (point[axis] + (t * along[axis]) / mm) / 128;
      sum += step * densityAt(at(0), at(1), at(2));
    }
    expect(Math.abs(data[pixel] - sum)).toBeLessThan(3 * step);
  }
  expect(Math.max(...data)).toBeGreaterThan(30);
});

test("the scan is the paper's: a cone of 10° that starts on −y, with ⌊πN/2⌋ views", () => {
  const scan = circularScan(64);
  expect(scan).toHaveLength(100);
  expect(scan[0]).toMatchObject({ center: [0, 0, 0], u: [4, 0, 0], v: [0, 0, -4], width: 64, beyondDetector: true });
  expect((Math.atan(128 / -scan[0].source[1]) * 180) / Math.PI).toBeCloseTo(5, 10);
  expect(scan[25].source[0]).toBeCloseTo(-scan[0].source[1], 10);
});

test('bad input is refused by name', async () => {
  expect(() => circularScan(64, 0)).toThrow(/^views must/);
  expect(() => circularScan(NaN)).toThrow(/^size must/);
  await expect(projectSheppLogan({} as any)).rejects.toMatchObject({ code: 'invalid-geometry' });
  await expect(projectSheppLogan(VIEWS.cone, { oversampling: 17 })).rejects.toThrow(/^oversampling must/);
  await expect(projectSheppLogan(VIEWS.cone, { backend: 'gpu' as any })).rejects.toThrow(/^backend must/);
  await expect(projectSheppLogan(VIEWS.cone, { backend: 'webgl2' })).rejects.toMatchObject({ code: 'no-webgl' });
  await expect(projectSheppLogan(VIEWS.cone, { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});
