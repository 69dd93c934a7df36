import { describe, expect, test } from 'vitest';
import { ballMesh } from '../../src/mesh/implants.js';
import { measureMesh } from '../../src/mesh/measure.js';
import { repairMesh } from '../../src/mesh/repair/repair-mesh.js';
import {
  box,
  boxQuads,
  codesOf,
  cube,
  expectClosed,
  expectSolid,
  facesOf,
  fans,
  moved,
  reversed,
  soup,
  windingAt,
} from './support.js';

const repair = (...parts: number[][][][]) => repairMesh(soup(parts.flat()), 'part.stl');
const noise = (i: number) => Math.sin(i * i * 12.9898);

describe('orientation', () => {
  test('a sound mesh is welded, and gives no warning', () => {
    const mesh = repair(cube(5));
    expectSolid(mesh, 1000);
    expect([mesh.positions.length, mesh.warnings]).toEqual([24, []]);
  });

  test.each([
    ['inside out', reversed(cube(5))],
    ['partly flipped', cube(5).map((face, i) => (i % 3 ? face : [...face].reverse()))],
    ['written twice', [...cube(5), ...cube(5)]],
    ['written with both sides', [...cube(5), ...reversed(cube(5))]],
    ['with one face twice', [...cube(5), cube(5)[3]]],
  ])('a cube %s', (_, faces) => {
    const mesh = repair(faces);
    expectSolid(mesh, 1000);
    expect(codesOf(mesh)).toEqual(['repaired-mesh']);
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])('a cavity with an island, with the shells in mask %i reversed', (mask) => {
    const mesh = repair(...[3, 5, 1].map((half, i) => (mask & (1 << i) ? reversed(cube(half)) : cube(half))));
    expectSolid(mesh, 1000 - 216 + 8);
    expect([0, 2, 4, 6].map((x) => windingAt(mesh, [x, 0.1, 0.2]))).toEqual([1, 0, 1, 0]);
    expect(codesOf(mesh)).toEqual(mask === 1 ? [] : ['repaired-mesh']);
  });

  test('each of a thousand cavities is found', () => {
    const pores = Array.from({ length: 1000 }, (_, i) => {
      const center = [i % 10, Math.floor(i / 10) % 10, Math.floor(i / 100)].map((index) => index - 4.5);
      return moved(cube(0.25), (point) => point.map((value, axis) => value + center[axis]));
    });
    expectSolid(repair(cube(5), ...pores), 1000 - 125);
  });

  test('a part in the notch of another is no cavity', () => {
    const u = [box([0, 0, 0], [9, 2, 9]), box([0, 2, 0], [2, 9, 9]), box([7, 2, 0], [9, 9, 9])];
    expectSolid(repair(...u, reversed(box([4, 4, 4], [5, 5, 5]))), 162 + 2 * 126 + 1);
  });
});

describe('parts that touch', () => {
  const left = box([0, 0, 0], [2, 2, 2]);
  const otherDiagonals = fans(boxQuads([2, 0, 0], [4, 2, 2]).map(([first, ...rest]) => [...rest, first]));
  test.each([
    ['in a vertex', box([2, 2, 2], [4, 4, 4])],
    ['in an edge', box([2, 2, 0], [4, 4, 2])],
    ['in a face', box([2, 0, 0], [4, 2, 2])],
    ['in a face that each divides its own way', otherDiagonals],
    ['in part of a face', box([2, 0.5, 0.5], [10, 1.5, 1.5])],
  ])('%s', (_, right) => {
    for (const mesh of [repair(left, right), repair(left, reversed(right))]) {
      expectSolid(mesh, 16);
      expect(codesOf(mesh).filter((code) => code !== 'repaired-mesh')).toEqual([]);
    }
  });

  test('a block of 27 cubes, each with all its faces', () => {
    const cubes = Array.from({ length: 27 }, (_, i) => {
      const min = [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)];
      return box(
        min,
        min.map((value) => value + 1),
      );
    });
    const mesh = repair(...cubes);
    expectSolid(mesh, 27);
    expect(codesOf(mesh)).toEqual(['repaired-mesh']);
  });

  test('a fin is left out', () => {
    const mesh = repair(left, [
      [
        [0, 0, 0],
        [0, 0, 2],
        [-1, -1, 1],
      ],
    ]);
    expectSolid(mesh, 8);
    expect(mesh.triangles.length).toBe(36);
  });
});

describe('parts that overlap count once', () => {
  const turn = ([x, y, z]: number[]) => [
    0.6 * x + 0.8 * y + 100,
    0.28 * (0.6 * y - 0.8 * x) + 0.96 * z,
    0.28 * z - 0.96 * (0.6 * y - 0.8 * x),
  ];
  const ball = (x: number) => moved(facesOf(ballMesh({ diameter: 20 })), ([a, b, c]) => [a + x, b, c]);

  test.each([
    ['a peg', [box([0, -2, -2], [10, 2, 2])], 1080],
    ['a rod right through', [box([-9, -1, -1], [9, 1, 1])], 1032],
    ['a box flush with four faces', [box([0, -5, -5], [10, 5, 5])], 1500],
    ['a box on a corner', [box([0, 0, 0], [10, 10, 10])], 1875],
    ['two bars that cross in it', [box([-9, -1, -1], [9, 1, 1]), box([-1, -9, -1], [1, 9, 1])], 1064],
    ['a rod through its cavity', [reversed(cube(3)), box([-9, -1, -1], [9, 1, 1])], 1032 - 216 + 24],
  ])('a cube and %s', (_, parts, volume) => {
    for (const move of [(point) => point, turn]) {
      const mesh = repair(...[cube(5), ...parts].map((part) => moved(part, move)));
      expectSolid(mesh, volume, 1e-4);
      expect(mesh.warnings).toEqual([{ code: 'repaired-mesh', message: expect.stringContaining('overlaps merged') }]);
    }
  });

  test('two balls lose the lens that they share', () => {
    const mesh = repair(ball(0), ball(10));
    expectSolid(mesh, (8000 * Math.PI) / 3 - (5000 * Math.PI) / 12, 0.003);
    expect([-5, 5, 15, 25].map((x) => windingAt(mesh, [x, 1, 2]))).toEqual([1, 1, 1, 0]);
  });
});

describe('gaps', () => {
  test('a missing face is capped', () => {
    const mesh = repair(cube(5).slice(2));
    expectSolid(mesh, 1000);
    expect(mesh.warnings).toEqual([{ code: 'open-mesh', message: expect.stringMatching(/^part.stl .*1 hole \(17%/) }]);
  });

  test('a tube without ends keeps its bore', () => {
    const walls = (half: number) => box([0, -half, -half], [10, half, half]).slice(4);
    expectSolid(repair(walls(2), walls(1)), 120);
  });

  test('a ball that has lost a tenth of its triangles, and has a tenth flipped', () => {
    const faces = facesOf(ballMesh({ diameter: 20 })).filter((_, i) => noise(i) < 0.95);
    const mesh = repair(faces.map((face, i) => (noise(i + 0.5) > 0.95 ? face.reverse() : face)));
    expectSolid(mesh, (4000 * Math.PI) / 3, 0.003);
    expect(codesOf(mesh)).toEqual(['open-mesh', 'repaired-mesh']);
  });

  test.each([
    [1e-5, []],
    [1e-2, ['open-mesh']],
  ])('triangles that miss each other by %f mm', (gap, codes) => {
    let i = 0;
    const mesh = repair(moved(cube(5), (point) => point.map((value) => value + gap * noise(i++))));
    expectSolid(mesh, 1000, gap);
    expect(codesOf(mesh)).toEqual(codes);
  });

  test('faces that are each divided in their own way meet in T-junctions', () => {
    const strips = boxQuads([0, 0, 0], [10, 10, 10]).flatMap(([a, b, c, d], face) => {
      const mix = (p: number[], q: number[], i: number) =>
        p.map((value, axis) => value + ((q[axis] - value) * i) / (face + 2));
      return Array.from({ length: face + 2 }, (_, i) => [
        mix(a, b, i),
        mix(a, b, i + 1),
        mix(d, c, i + 1),
        mix(d, c, i),
      ]);
    });
    const mesh = repair(fans(strips));
    expectSolid(mesh, 1000);
    expect(mesh.warnings).toEqual([]);
  });

  test('a cylinder whose wall has 48 sides and whose ends have 37', () => {
    const at = (turn: number, z: number) => [
      10 * Math.cos(2 * Math.PI * (turn % 1)),
      10 * Math.sin(2 * Math.PI * (turn % 1)),
      z,
    ];
    const wall = Array.from({ length: 48 }, (_, i) => [
      at(i / 48, 0),
      at((i + 1) / 48, 0),
      at((i + 1) / 48, 5),
      at(i / 48, 5),
    ]);
    const end = (z: number) => Array.from({ length: 37 }, (_, i) => at(i / 37, z));
    expectSolid(repair(fans([...wall, end(5), end(0).reverse()])), 500 * Math.PI, 0.005);
  });

  test('a sheet is refused, but left out beside a solid', () => {
    const sheet = box([8, 0, 0], [9, 3, 3]).slice(0, 2);
    expect(() => repair(sheet)).toThrow(/^part.stl is an open surface/);
    const mesh = repair(cube(5), sheet);
    expect([measureMesh(mesh).max, codesOf(mesh)]).toEqual([[5, 5, 5], ['open-mesh']]);
  });

  test('whatever triangles go in, what comes out is closed, and comes with a warning', () => {
    for (let seed = 0; seed < 50; seed++) {
      const point = (i: number) => [0, 1, 2].map((axis) => Math.round(noise(1000 * seed + 3 * i + axis)));
      const junk = Array.from({ length: seed + 5 }, (_, i) => [0, 1, 2].map((corner) => point(3 * i + corner)));
      const mesh = repair(junk, box([5, 5, 5], [15, 15, 15]));
      expectClosed(mesh);
      expect(mesh.warnings).not.toEqual([]);
    }
  });
});
