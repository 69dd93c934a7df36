import { describe, expect, test } from 'vitest';
import { subtract, type Vec3 } from '../../src/core/vec.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { edgeLetters } from '../../src/geometry/edge-letters.js';
import { linac, PATIENT_POSITIONS } from '../../src/geometry/linac.js';
import { nearestCArm, nearestLinac } from '../../src/geometry/nearest.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { fitView, gridCorners, namedView } from '../../src/geometry/views.js';
import { seeded } from '../support/random.js';
import { expectNear, randomCArm, randomPoint, randomViews, refusal } from './random-views.js';

const arm = { sourceToIsocenter: 800, sourceToDetector: 1200, width: 40, height: 30, pixelSize: 2 };
const beam = { sourceToIsocenter: 1000, width: 40, height: 30, pixelSize: 2 };

describe('cArm', () => {
  test('the angles place the detector, as DICOM PS3.3 C.8.7.5.1.2 says', () => {
    expect(cArm(arm)).toEqual({ source: [0, 800, 0], center: [0, -400, 0], u: [2, 0, 0], v: [0, 0, -2], width: 40, height: 30 }); // prettier-ignore
    expect(cArm({ ...arm, primary: 90 }).center).toEqual([400, 0, 0]);
    expect(cArm({ ...arm, primary: -90 }).center).toEqual([-400, 0, 0]);
    expect(cArm({ ...arm, secondary: 90 }).center).toEqual([0, 0, 400]);
    // Longitude 30°, latitude 60°.
    expectNear(cArm({ ...arm, primary: 30, secondary: 60 }).center, [100, -100 * Math.sqrt(3), 200 * Math.sqrt(3)]);
  });

  test('offset, pixel shape, roll and mirror act along the image', () => {
    const view = cArm({ ...arm, pixelSize: [2, 5], offset: [6, -10] });
    expectNear(projectPoint(view, [0, 0, 0]), [19.5 - 3, 14.5 + 2]);
    expectNear(projectPoint(view, [20, 0, 10]), [16.5 + 15, 16.5 - 3]);
    expect(edgeLetters(cArm({ ...arm, roll: 90 }))).toEqual({ left: 'H', right: 'F', top: 'L', bottom: 'R' });
    expect(edgeLetters(cArm({ ...arm, roll: 90, mirror: true }))).toMatchObject({ right: 'H', top: 'L' });
  });

  test.each([
    [{ primary: '30' }, 'primary'],
    [{ secondary: NaN }, 'secondary'],
    [{ sourceToIsocenter: undefined }, 'sourceToIsocenter'],
    [{ sourceToDetector: 400 }, 'sourceToDetector'],
    [{ pixelSize: [1, -1] }, 'pixelSize'],
    [{ offset: 3 }, 'offset'],
    [{ isocenter: [0, 0] }, 'isocenter'],
    [{ mirror: 'no' }, 'mirror'],
    [{ height: 2.5 }, 'height'],
  ])('refuses %o', (change: any, field) => {
    expect(() => cArm({ ...arm, ...change })).toThrow(refusal(field));
  });

  test('the way back gives the same view, wherever the isocentre is sought', () => {
    const random = seeded(2);
    for (const view of [...randomViews(1), ...randomViews(3, 100, { parallel: true })]) {
      expectNear(cArm(nearestCArm(view, randomPoint(random, 2000))), view);
    }
  });

  test('the way back gives the same settings', () => {
    const random = seeded(4);
    for (let i = 0; i < 100; i++) {
      const angles = { primary: random(-179, 179), secondary: random(-89, 89), roll: random(-179, 179) };
      const settings = { ...randomCArm(random), ...angles, parallel: false, beyondDetector: false };
      expectNear(nearestCArm(cArm(settings), settings.isocenter), settings);
    }
  });
});

describe('views', () => {
  test.each([
    ['PA', [0, 800, 0], 'R', 'L'],
    ['AP', [0, -800, 0], 'R', 'L'],
    ['left-lateral', [-800, 0, 0], 'A', 'P'],
    ['right-lateral', [800, 0, 0], 'P', 'A'],
  ] as const)('%s is hung as usual', (name, source, left, right) => {
    const view = namedView(name, arm);
    expect(view.source).toEqual(source);
    expect(edgeLetters(view)).toEqual({ left, right, top: 'H', bottom: 'F' });
  });

  test('an oblique edge has its letters in order of strength', () => {
    expect(edgeLetters(cArm({ ...arm, primary: 30 }))).toMatchObject({ right: 'LP', left: 'RA' });
    expect(edgeLetters(cArm({ ...arm, primary: 60, secondary: 10 }))).toMatchObject({ right: 'PL', top: 'H' });
  });

  test('an unknown name is refused', () => {
    expect(() => namedView('toString' as any, arm)).toThrow(refusal('PA, AP'));
  });

  test('a fitted view holds the whole volume, tightly, between source and detector', () => {
    const random = seeded(5);
    for (let i = 0; i < 100; i++) {
      const step = random(0.05, 8);
      const indexToWorld = [step, 0, 0, 0, 0, -step, step / 3, 0, 0, 0, 2 * step, 0, ...randomPoint(random, 900), 1];
      const volume = { dims: [200, 150, 120] as Vec3, indexToWorld };
      const { primary, secondary, roll, offset } = randomCArm(random);
      const given = [{}, { width: 300 }, { width: 300, height: 500 }, { pixelSize: step }, { offset }][i % 5];
      const view = fitView(volume, { primary, secondary, roll, ...given });
      const shares = gridCorners(volume).flatMap((corner) => {
        const depths = nearestCArm({ ...view, beyondDetector: true }, corner);
        expect(depths.sourceToIsocenter).toBeLessThanOrEqual(depths.sourceToDetector);
        const [column, row] = projectPoint(view, corner);
        return [Math.abs((2 * column + 1) / view.width - 1), Math.abs((2 * row + 1) / view.height - 1)];
      });
      expect(Math.max(...shares)).toBeLessThan(1 + 1e-9);
      expect(Math.max(...shares)).toBeGreaterThan(0.99);
      expect(view.width).toBe(given.width ?? view.width);
    }
  });
});

describe('linac', () => {
  test('gantry 20°, collimator 350°, couch 300°', () => {
    const isocenter: Vec3 = [10, -20, 30];
    const view = linac({ ...beam, isocenter, gantry: 20, collimator: 350, couch: 300 });
    expectNear(subtract(view.source!, isocenter), [171.01, -939.69, 296.2], 0.005);
    expect(view).toMatchObject({ center: isocenter, beyondDetector: true });
  });

  // The source is above at gantry 0, and at 90 on the right of one who faces the gantry.
  test.each([
    ['HFS', [0, -1000, 0], [1000, 0, 0], 'L', 'H'],
    ['HFP', [0, 1000, 0], [-1000, 0, 0], 'R', 'H'],
    ['FFS', [0, -1000, 0], [-1000, 0, 0], 'R', 'F'],
    ['FFP', [0, 1000, 0], [1000, 0, 0], 'L', 'F'],
    ['HFDR', [1000, 0, 0], [0, 1000, 0], 'P', 'H'],
    ['HFDL', [-1000, 0, 0], [0, -1000, 0], 'A', 'H'],
    ['FFDR', [1000, 0, 0], [0, -1000, 0], 'A', 'F'],
    ['FFDL', [-1000, 0, 0], [0, 1000, 0], 'P', 'F'],
  ] as const)('%s', (patientPosition, above, beside, right, top) => {
    expect(linac({ ...beam, patientPosition }).source).toEqual(above);
    expect(linac({ ...beam, patientPosition, gantry: 90 }).source).toEqual(beside);
    expect(edgeLetters(linac({ ...beam, patientPosition }))).toMatchObject({ right, top });
  });

  test('collimator and couch both turn anticlockwise, seen from above', () => {
    expect(edgeLetters(linac({ ...beam, collimator: 90 })).right).toBe('H');
    expect(edgeLetters(linac({ ...beam, couch: 90 })).left).toBe('H');
    expect(linac({ ...beam, gantry: 90, couch: 90 }).source).toEqual([0, 0, -1000]);
  });

  test('the way back gives the same view', () => {
    const random = seeded(6);
    for (let i = 0; i < 400; i++) {
      const { primary: gantry, roll: collimator, secondary, ...rest } = randomCArm(random);
      const patientPosition = PATIENT_POSITIONS[i % 8];
      const view = linac({ ...rest, gantry, collimator, couch: 2 * secondary, patientPosition });
      expectNear(linac(nearestLinac(view, rest.isocenter, patientPosition)), view);
    }
    const angles = { gantry: 200, collimator: 350, couch: 300 };
    const { gantry, collimator, couch } = nearestLinac(linac({ ...beam, ...angles }));
    expectNear({ gantry, collimator, couch }, angles);
  });

  test("a C-arm's view becomes the same rays, seen from the source", () => {
    for (const view of randomViews(7, 50, { mirror: false })) {
      const [column, row] = projectPoint(view, [5, 6, 7]);
      expectNear(projectPoint(linac(nearestLinac(view)), [5, 6, 7]), [view.width - 1 - column, row]);
    }
  });

  test('an unknown position is refused', () => {
    expect(() => linac({ ...beam, patientPosition: 'HF' as any })).toThrow(refusal('patientPosition'));
  });
});

test.each([undefined, Promise.resolve(), { dims: [1, 2], indexToWorld: [] }])('fitView refuses %o', (volume: any) => {
  expect(() => fitView(volume)).toThrow(refusal('volume must be'));
});
