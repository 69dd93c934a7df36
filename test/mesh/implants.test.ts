import { expect, test } from 'vitest';
import { ballMesh, screwMesh, wireMesh } from '../../src/mesh/implants.js';
import { chordLength } from '../../src/mesh/intersect.js';
import { measureMesh } from '../../src/mesh/measure.js';
import { repairMesh } from '../../src/mesh/repair/repair-mesh.js';
import { expectClosed, expectSolid, windingAt } from './support.js';

test('a ball has the volume and the chords of a sphere', () => {
  const ball = ballMesh({ diameter: 20 });
  expectSolid(ball, (4000 * Math.PI) / 3, 0.003);
  for (const x of [0, 3, 8]) expect(chordLength(ball, [x, 0, 0], [0, 1, 2])).toBeCloseTo(2 * Math.sqrt(100 - x * x), 1);
});

test('a wire is a cylinder with a cone towards +z', () => {
  const wire = wireMesh({ diameter: 2, length: 150 });
  expectSolid(wire, Math.PI * (147 + 1), 0.002);
  expect(measureMesh(wire)).toMatchObject({ min: [-1, -1, -75], max: [1, 1, 75] });
  expect([-74, 74].map((z) => windingAt(wire, [0.8, 0, z]))).toEqual([1, 0]);
});

test.each([
  { diameter: 6.5, length: 45 },
  { diameter: 6.5, length: 45, cannulated: true },
  { diameter: 2, length: 3, cannulated: true },
])('a screw of %o needs no repair, and has its size', (size) => {
  const screw = screwMesh(size);
  expectClosed(screw);
  expect(repairMesh(screw, 'screw').warnings).toEqual([]);
  const { min, max, axis } = measureMesh(screw);
  expect(max[2]).toBeCloseTo((size.length + 0.8 * size.diameter) / 2, 4);
  expect(min[2]).toBe(-max[2]);
  expect(axis[2]).toBeGreaterThan(0.999);
  // Down the axis: the recess is 0.5 diameters deep.
  expect(chordLength(screw, [0, 0, 0], [0, 0, 1])).toBeCloseTo(
    size.cannulated ? 0 : size.length + 0.3 * size.diameter,
    4,
  );
});

test("a screw's thread is right-handed, and reaches its diameter", () => {
  const { positions } = screwMesh({ diameter: 10, length: 60 });
  const crest: number[] = [];
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at, at + 3);
    if (Math.abs(z) < 10 && Math.hypot(x, y) > 4.999) crest.push(z / 4.2 - Math.atan2(y, x) / (2 * Math.PI));
  }
  expect(crest.length).toBeGreaterThan(100);
  for (const phase of crest) expect(Math.cos(2 * Math.PI * (phase - crest[0]))).toBeGreaterThan(0.85);
});

test('a size that makes no implant is refused', () => {
  expect(() => ballMesh({ diameter: NaN })).toThrow(/^diameter must/);
  expect(() => wireMesh({ diameter: 1, length: -1 })).toThrow(/^length must/);
  expect(() => screwMesh({ diameter: 6, length: 6 })).toThrow(/length must/);
});
