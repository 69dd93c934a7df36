import { expect } from 'vitest';
import { rayCrossings } from '../../src/mesh/intersect.js';
import { measureMesh } from '../../src/mesh/measure.js';

// Shapes are lists of faces, and a face is a list of points, counter-clockwise from outside.

export function boxQuads([x0, y0, z0]: number[], [x1, y1, z1]: number[]) {
  const corner = (i: number) => [i & 4 ? x1 : x0, i & 2 ? y1 : y0, i & 1 ? z1 : z0];
  return ['0132', '4675', '0451', '2376', '0264', '1573'].map((face) => [...face].map((i) => corner(Number(i))));
}

export const fans = (faces: number[][][]) =>
  faces.flatMap((face) => face.slice(2).map((point, i) => [face[0], face[i + 1], point]));
export const box = (min: number[], max: number[]) => fans(boxQuads(min, max));
export const cube = (half: number) => box([-half, -half, -half], [half, half, half]);
export const reversed = (faces: number[][][]) => faces.map((face) => [...face].reverse());
export const moved = (faces: number[][][], move: (point: number[]) => number[]) => faces.map((face) => face.map(move));

export const facesOf = ({ positions, triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, t) =>
    [0, 1, 2].map((i) => [...positions.subarray(3 * triangles[3 * t + i], 3 * triangles[3 * t + i] + 3)]),
  );

export const soup = (triangles: number[][][]) => ({
  positions: new Float32Array(triangles.flat(2)),
  triangles: Uint32Array.from({ length: 3 * triangles.length }, (_, i) => i),
});

export function binaryStl(triangles: number[][][], header = '') {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header);
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((points, t) => points.flat().forEach((value, i) => bytes.writeFloatLE(value, 96 + 50 * t + 4 * i)));
  return bytes;
}

export const codesOf = (mesh) => mesh.warnings.map(({ code }) => code);

export const windingAt = (mesh, point) =>
  rayCrossings(mesh, point, [0.3, 0.5, 0.7]).reduce((sum, { t, sign }) => sum + (t > 0 ? sign : 0), 0);

export function expectClosed({ triangles }) {
  const balance = new Map<string, number>();
  triangles.forEach((from, i) => {
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    balance.set(key, (balance.get(key) ?? 0) + (from < to ? 1 : -1));
  });
  expect([...balance].filter(([, count]) => count)).toEqual([]);
}

export function expectSolid(mesh, volume: number, tolerance = 1e-5) {
  expectClosed(mesh);
  expect(Math.abs(measureMesh(mesh).volume / volume - 1)).toBeLessThan(tolerance);
}
