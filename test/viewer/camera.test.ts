import { describe, expect, test } from 'vitest';
import { add, addScaled, dot, length, normalize, subtract } from '../../src/core/vec.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { detectorFrame } from '../../src/geometry/detector.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { formatAngles, parseAngles } from '../../src/viewer/camera/angles.js';
import { geometryOf, pictureRect, place, switchMachine, nearestView } from '../../src/viewer/camera/camera.js';
import { coarsen, pixelWidthAt } from '../../src/viewer/camera/measure.js';
import { orbit, pan, zoom } from '../../src/viewer/camera/moves.js';
import { changeView } from '../../src/viewer/camera/change-view.js';
import { DEFAULT_VIEW } from '../../src/viewer/camera/view.js';

const subject = { min: [-100, -80, 0], max: [140, 80, 300], position: 'HFS' };
const MIDDLE = [20, 0, 150];
const size = { width: 500, height: 400, density: 2 };
const viewWith = (fields) => changeView(DEFAULT_VIEW, fields);

function onScreen(geometry, point) {
  const { left, top, width, height } = pictureRect(geometry, size);
  const [column, row] = projectPoint(geometry, point);
  return [left + ((column + 0.5) * width) / geometry.width, top + ((row + 0.5) * height) / geometry.height];
}

const seen = (view, point) => onScreen(geometryOf(view, subject, size), point);
const expectNear = (actual, expected) => actual.forEach((x, i) => expect(x).toBeCloseTo(expected[i], 5));

const VIEWS = [
  {},
  { primary: 180, mirror: true },
  { primary: -50, secondary: 25, roll: 70, pan: [12, -30] },
  { primary: 40, secondary: -20, roll: -120, mirror: true, parallel: true, pan: [5, 9] },
  { gantry: 50, collimator: 30, couch: 20, pan: [-8, 14] },
  { gantry: 250, collimator: 110, couch: 340, mirror: true, pan: [-8, 14] },
  { gantry: 100, parallel: true },
];

describe('typed angles', () => {
  test.each([
    ['LAO 30° CRA 20°', { machine: 'c-arm', primary: 30, secondary: 20 }],
    ['rao30cau15', { primary: -30, secondary: -15 }],
    ['30° RAO, 12,5 degrees cranial', { primary: -30, secondary: 12.5 }],
    ['CAU 10', { primary: 0, secondary: -10 }],
    ['gantry 90 / couch −10', { machine: 'linac', gantry: 90, couch: -10, collimator: 0 }],
    ['Left Lateral', { primary: 90, mirror: false }],
    ['ap', { primary: 180, mirror: true }],
  ])('%s', (text, fields) => expect(parseAngles(text)).toMatchObject(fields));

  test.each(['', '30', 'LAO', 'LAO 30 RAO 10', 'LAO 30 gantry 10', 'LAO 30 20', 'up 10', 'LAO 1e3'])(
    '"%s" is refused',
    (text) => expect(() => parseAngles(text)).toThrow(/is not a view/),
  );

  test.each([
    [{ primary: -30, secondary: 20.25 }, 'RAO 30° CRA 20.3°'],
    [{ primary: 190, secondary: -0.01 }, 'RAO 170° CRA 0°'],
    [{ gantry: -90, couch: 359.99, collimator: 5 }, 'Gantry 270° Couch 0° Coll 5°'],
  ])('%j reads %s', (fields, text) => {
    expect(formatAngles(viewWith(fields))).toBe(text);
    expect(formatAngles(viewWith(text))).toBe(text);
  });
});

test.each([
  [{ secondary: 91 }, /view.secondary/],
  [{ primary: '30' }, /view.primary/],
  [{ isocenter: [1, 2] }, /view.isocenter/],
  [{ sourceToDetector: 900 }, /sourceToDetector/],
  [{ lao: 3 }, /no field "lao"/],
  [JSON.parse('{"__proto__": 1}'), /no field/],
  [7, /view must be/],
])('the view %j is refused by name', (fields, message) => expect(() => viewWith(fields)).toThrow(message));

describe.each(VIEWS)('the view %j', (fields) => {
  const view = viewWith(fields);
  const placed = place(view, subject, size);
  const geometry = geometryOf(view, subject, size);
  const { right, down, beam, fromSource } = detectorFrame(geometry);

  test('spans its field of view at the isocentre', () => {
    expect([geometry.width, geometry.height]).toEqual([1000, 800]);
    expect(pixelWidthAt(geometry, MIDDLE) * 800).toBeCloseTo(placed.fieldOfView, 6);
    const perMm = 400 / placed.fieldOfView;
    expectNear(seen(view, MIDDLE), [250 - view.pan[0] * perMm, 200 - view.pan[1] * perMm]);
  });

  test('turns the near side of the patient with the hand', () => {
    const near = addScaled(MIDDLE, beam, fromSource ? -50 : 50);
    for (const by of [
      [1, 0],
      [0, 1],
    ]) {
      const moved = seen(changeView(view, orbit(view, by)), near).map((x, i) => x - seen(view, near)[i]);
      expect(dot(normalize([...moved, 0]), [...by, 0])).toBeGreaterThan(0.95);
    }
  });

  test('pans with the hand, and zooms about it', () => {
    const point = add(addScaled(MIDDLE, right, 40), addScaled([0, 0, 0], down, -25));
    const at = seen(view, point);
    expectNear(seen(changeView(view, pan(placed, size, [7, -3])), point), [at[0] + 7, at[1] - 3]);
    expectNear(seen(changeView(view, zoom(placed, size, 2.5, at)), point), at);
  });

  test('keeps its picture on the other machine', () => {
    const other = switchMachine(view, view.machine === 'linac' ? 'c-arm' : 'linac', subject, size);
    expectNear(seen(other, [60, -40, 220]), seen(view, [60, -40, 220]));
  });
});

test.each(['c-arm', 'linac'])('a given geometry becomes a %s view with no jump', (machine) => {
  const given = cArm({
    ...{ isocenter: [5, 10, 120], primary: 25, secondary: -15, roll: 10, mirror: true, offset: [30, -20] },
    ...{ sourceToIsocenter: 700, sourceToDetector: 1100, width: 300, height: 100, pixelSize: [1, 2] },
  });
  expect(pictureRect(given, size)).toMatchObject({ left: 0, width: 500, height: expect.closeTo(1000 / 3, 6) });
  const view = nearestView(given, viewWith({ machine }), subject, size);
  for (const point of [MIDDLE, [-60, 70, 40]]) expectNear(seen(view, point), onScreen(given, point));
});

test('a coarse frame covers the same field', () => {
  const full = geometryOf(DEFAULT_VIEW, subject, size);
  const coarse = coarsen(full, 3.3);
  expect([coarse.width, coarse.height]).toEqual([304, 243]);
  expect(length(subtract(coarse.center, full.center))).toBe(0);
  expectNear(onScreen(coarse, [90, 30, 20]), onScreen(full, [90, 30, 20]));
});
