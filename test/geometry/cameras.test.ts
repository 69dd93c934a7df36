import { mat4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { fromOpenCv, toOpenCv } from '../../src/conventions.js';
import { addScaled, cross, dot, length, transformPoint, type Vec3 } from '../../src/core/vec.js';
import { checkGeometry } from '../../src/geometry/check-geometry.js';
import { fromMatrix, toMatrix } from '../../src/geometry/matrix.js';
import { movePatient } from '../../src/geometry/move-patient.js';
import { pixelRay, projectPoint } from '../../src/geometry/project-point.js';
import { seeded } from '../support/random.js';
import { expectNear, randomPoint, randomViews, refusal, skew } from './random-views.js';

const cones = [...randomViews(10), ...randomViews(11).map(skew)];
const parallels = [...randomViews(12, 50, { parallel: true }), ...randomViews(13, 50, { parallel: true }).map(skew)];

describe('checkGeometry', () => {
  const [view] = cones;

  test('gives a plain copy with only the known fields', () => {
    const copy = checkGeometry({ ...view, u: Float64Array.from(view.u), note: 'x', version: 1, beyondDetector: false });
    expect(copy).toStrictEqual(view);
    expect(copy.center).not.toBe(view.center);
  });

  test.each([
    [{ width: 0 }, 'width'],
    [{ height: '52' }, 'height'],
    [{ width: 60000, height: 60000 }, 'width × height'],
    [{ v: view.u }, 'u and v'],
    [{ u: [0, 0, 0] }, 'u must'],
    [{ source: view.center }, 'source'],
    [{ source: addScaled(view.center, view.u, 50) }, 'source'],
    [{ source: undefined }, 'source'],
    [{ direction: [0, 1, 0] }, 'exactly one'],
    [{ source: undefined, direction: view.v }, 'direction'],
    [{ center: [1, null, 3] }, 'center'],
    [{ beyondDetector: 'yes' }, 'beyondDetector'],
    [{ version: 2, center: 'new' }, 'newer release'],
  ])('names the field of %o', (change, field) => {
    expect(() => checkGeometry({ ...view, ...change })).toThrow(refusal(field));
  });

  test.each([null, undefined, 3, 'PA', [[]]])('refuses %o', (value) => {
    expect(() => checkGeometry(value)).toThrow(refusal('object'));
  });
});

describe('points and rays', () => {
  test("every point of a pixel's ray projects to that pixel", () => {
    const random = seeded(14);
    for (const view of [...cones, ...parallels]) {
      const pixel: [number, number] = [random(-10, 140), random(-10, 100)];
      const ray = pixelRay(view, pixel);
      expectNear(length(ray.direction), 1);
      expectNear(projectPoint(view, ray.pixel), pixel);
      expectNear(projectPoint(view, addScaled(ray.origin, ray.direction, random(100, 2000))), pixel);
    }
  });

  test('a point behind the source casts no shadow', () => {
    const { origin, direction } = pixelRay(cones[0], [3, 4]);
    expect(projectPoint(cones[0], addScaled(origin, direction, -1))).toEqual([NaN, NaN]);
  });
});

describe('matrices', () => {
  test('round trip at any scale and sign, with skew and mirroring', () => {
    const random = seeded(15);
    for (const view of cones) {
      const factor = 10 ** random(-6, 6) * Math.sign(random(-1, 1));
      const matrix = toMatrix(view).map((row) => row.map((value) => value * factor));
      const { width, height, sourceToDetector } = toOpenCv(view);
      expectNear(fromMatrix(matrix, { width, height, pixelSize: length(view.u) }), view);
      expectNear(fromMatrix(Float64Array.from(matrix.flat()), { width, height, sourceToDetector }), view);
    }
  });

  test('a parallel beam, and a camera with no distance, keep their rays', () => {
    for (const view of [...parallels, ...cones]) {
      const back = fromMatrix(toMatrix(view), { width: view.width, height: view.height });
      expectNear(toMatrix(back), toMatrix(view), 1e-6);
      expect(back.beyondDetector).toBe(view.source && true);
    }
  });

  test('inFront chooses the side', () => {
    const matrix = [100, 0, 2, 0, 0, 100, 1, 0, 0, 0, 1, 0];
    const size = { width: 5, height: 3, pixelSize: 2 };
    expect(() => fromMatrix(matrix, size)).toThrow(refusal('inFront'));
    expectNear(fromMatrix(matrix, { ...size, inFront: [0, 0, 9] }).center, [0, 0, 200]);
    expectNear(fromMatrix(matrix, { ...size, inFront: [0, 0, -9] }).center, [0, 0, -200]);
  });

  test.each([[Array(12).fill(0)], [Array(12).fill(1)], [Array(16).fill(1)], [[[1, 2, 3]]], [null]])(
    'refuses %j',
    (matrix: any) => {
      expect(() => fromMatrix(matrix, { width: 5, height: 3 })).toThrow(refusal('matrix'));
    },
  );
});

describe('OpenCV', () => {
  test('K is upper triangular, R is a rotation, and the pinhole formula agrees with projectPoint', () => {
    const point: Vec3 = [11, -22, 33];
    for (const view of cones) {
      const { K, R, t } = toOpenCv(view) as any;
      expectNear(cross(R[0], R[1]), R[2]);
      expect([K[1][0], ...K[2]]).toEqual([0, 0, 0, 1]);
      const [x, y, z] = R.map((row: Vec3, i: number) => dot(row, point) + t[i]);
      expect(z).toBeGreaterThan(0);
      expectNear([(K[0][0] * x + K[0][1] * y) / z + K[0][2], (K[1][1] * y) / z + K[1][2]], projectPoint(view, point));
      expectNear(fromOpenCv(toOpenCv(view)), view);
    }
  });

  // prettier-ignore
  const K = [[500, 0, 2], [0, 250, 1], [0, 0, 1]];
  const camera = { K, R: [[0], [0], [Math.PI / 2]], t: [[0], [0], [-40]], width: 5, height: 3, pixelSize: 2 };

  test("takes cv2's column vectors, and a world origin behind the camera", () => {
    const expected = { source: [0, 0, 40], center: [0, 0, 1040], u: [0, -2, 0], v: [4, 0, 0], width: 5, height: 3 };
    expectNear(fromOpenCv(camera), expected);
  });

  test('refuses a transposed K, a scaled R and a parallel beam', () => {
    expect(() => fromOpenCv({ ...camera, K: K.map((_, i) => K.map((row) => row[i])) })).toThrow(refusal('transposed'));
    expect(() => fromOpenCv({ ...camera, R: K })).toThrow(refusal('R must'));
    expect(() => toOpenCv(parallels[0])).toThrow(refusal('parallel'));
  });
});

describe('movePatient', () => {
  test('a point is seen where the moved point would be', () => {
    const random = seeded(16);
    for (const view of [...cones, ...parallels]) {
      const [rotation, pivot, translation, point] = [180, 40, 40, 40].map((reach) => randomPoint(random, reach));
      const matrix: any = mat4.fromTranslation(Array(16) as any, addScaled(pivot, translation, 1));
      mat4.rotateZ(matrix, matrix, (rotation[2] * Math.PI) / 180);
      mat4.rotateY(matrix, matrix, (rotation[1] * Math.PI) / 180);
      mat4.rotateX(matrix, matrix, (rotation[0] * Math.PI) / 180);
      mat4.translate(matrix, matrix, addScaled([0, 0, 0], pivot, -1));
      const moved = movePatient(view, { rotation, pivot, translation });
      expectNear(projectPoint(moved, point), projectPoint(view, transformPoint(matrix, point)));
      expectNear(movePatient(view, matrix), moved);
    }
  });

  test('refuses a matrix that scales, mirrors or is row-major', () => {
    for (const change of [{ 0: 2 }, { 0: -1 }, { 3: 10 }]) {
      const matrix = Object.assign(Array.from(mat4.create()), change);
      expect(() => movePatient(cones[0], matrix)).toThrow(refusal('rigid'));
    }
  });
});

test('a Rodrigues vector is a right-handed turn about itself, by its length', () => {
  const camera = {
    K: [
      [900, 0, 20],
      [0, 900, 15],
      [0, 0, 1],
    ],
    t: [5, 6, 700],
    width: 40,
    height: 30,
  };
  // A third of a turn about the diagonal takes x to y, y to z and z to x.
  const third = Array(3).fill((2 * Math.PI) / 3 / Math.sqrt(3));
  expectNear(fromOpenCv({ ...camera, R: third }), fromOpenCv({ ...camera, R: [0, 0, 1, 1, 0, 0, 0, 1, 0] }));
  expectNear(fromOpenCv({ ...camera, R: [0, 0, 0] }), fromOpenCv({ ...camera, R: [1, 0, 0, 0, 1, 0, 0, 0, 1] }));
});
