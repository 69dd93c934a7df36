import { afterAll, beforeAll, expect, test } from 'vitest';
import { transformPoint } from '../../src/core/vec.js';
import { motionOf } from '../../src/geometry/motion.js';
import { movePatient } from '../../src/geometry/move-patient.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { register, toCsv, toItkTransform } from '../../src/register.js';
import { cameraOf } from '../../src/register/camera.js';
import { findField } from '../../src/register/field.js';
import { poseFromPairs } from '../../src/register/point-pairs.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { expectNear, refusal } from '../geometry/random-views.js';
import { errorMm, IDENTITY, lumps, moved, TRUTH, viewFrom, xray } from './cases.js';

let projector, views;
beforeAll(async () => {
  projector = await createProjector(lumps());
  views = [
    await xray(projector, viewFrom(0), [TRUTH]),
    await xray(projector, viewFrom(70), [TRUTH], { isDenseDark: false }),
  ];
});
afterAll(() => projector.dispose());

const codes = ({ warnings }) => warnings.map(({ code }) => code);

test('two views of opposite polarity give the pose, and tell their progress', async () => {
  const progress: any[] = [];
  const result = await register(projector, views, { onProgress: (step) => progress.push(step) });
  expect(errorMm(result.pose)).toBeLessThan(0.3);
  expect(result).toMatchObject({ trusted: true, warnings: [], views: [{ isDenseDark: true }, { isDenseDark: false }] });
  expect(progress[0].pose).toEqual(IDENTITY);
  expect(errorMm(progress.at(-1).pose)).toBeLessThan(0.3);
});

test('one view gives the same answer each time, and says that depth is uncertain', async () => {
  const [first, second] = await Promise.all([0, 1].map(() => register(projector, [views[0]])));
  expect(second).toEqual(first);
  expect(errorMm(first.pose, TRUTH, [0, 2])).toBeLessThan(0.4);
  expect([first.trusted, codes(first)]).toEqual([true, ['uncertain-depth']]);
});

test("a box in air is placed by its outline, although that looks like a collimator's", async () => {
  const within = (index, low, high) => index.every((at, axis) => at >= low[axis] && at < high[axis]);
  const data = new Float32Array(24 ** 3).map((_, i) => {
    const index = [i % 24, Math.floor(i / 24) % 24, Math.floor(i / 24 ** 2)];
    return +within(index, [2, 5, 3], [22, 19, 21]) + +within(index, [15, 7, 14], [18, 10, 17]);
  });
  const volume = createVolume({
    data,
    dims: [24, 24, 24],
    spacing: [4, 4, 4],
    origin: [-46, -46, -46],
    unit: 'relative',
  });
  const box = await createProjector(volume);
  const truth = moved(IDENTITY, [0, 0, 0], [3, -4, 2]);
  const shoot = async (geometry) => ({ geometry, image: await box.project(geometry, { poses: [truth] }) });
  const shots = await Promise.all([0, 90].map((primary) => shoot(viewFrom(primary))));
  const result = await register(box, shots).finally(() => box.dispose());
  expect(findField(shots[0].image.data, shots[0].image).cells[0]).toBe(0);
  expect(result.trusted).toBe(true);
  expect(errorMm(result.pose, truth)).toBeLessThan(0.3);
});

test('an abort rejects with its reason', async () => {
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction && controller.abort(new Error('enough'));
  await expect(register(projector, views, { signal: controller.signal, onProgress } as any)).rejects.toThrow('enough');
});

test('bad input is refused', async () => {
  const [view] = views;
  const option = (mention) => refusal(mention, 'invalid-option');
  const cases: any[] = [
    [[], {}, option('at least one')],
    [[{ ...view, geometry: viewFrom(0, { width: 64 }) }], {}, refusal('64 × 128')],
    [[{ image: view.image }], {}, refusal('needs a geometry')],
    [[{ ...view, mask: [1] }], {}, option('mask')],
    [[{ ...view, frame: 1 }], {}, option('frames 0 to 0')],
    [[{ ...view, points: [{ point: [0, 0], pixel: [0, 0] }] }], {}, option('points')],
    [[view], { body: 1 }, option('from 0 to 0')],
    [[view], { start: IDENTITY.map((x, i) => (i ? x : 2)) }, option('rigid')],
  ];
  for (const [list, options, expected] of cases)
    await expect(register(projector, list, options)).rejects.toEqual(expected);
});

test('the collimator and text are left out, and the rest is kept', () => {
  const { cells } = findField(views[0].image.data, views[0].image);
  const at = (x, y) => cells[y * 128 + x];
  expect([at(3, 3), at(124, 124), at(52, 23), at(64, 64), at(64, 120), at(20, 38)]).toEqual([0, 0, 0, 1, 1, 1]);
});

test('a body in air is not taken for a collimator’s opening', async () => {
  const drr = await projector.project(viewFrom(0));
  expect(findField(drr.data, drr).cells.filter((cell) => !cell).length).toBeLessThan(50);
});

test('four pairs of points in one view give a pose that is half a turn from the start', () => {
  const truth = moved(IDENTITY, [20, 160, -30], [10, 30, -5]);
  const geometry = viewFrom(30);
  const corners: any[] = [
    [30, 0, 0],
    [0, 25, 5],
    [-20, -10, 0],
    [0, 0, 35],
  ];
  const points = corners.map((point) => ({ point, pixel: projectPoint(geometry, transformPoint(truth, point)) }));
  const pose = poseFromPairs([{ camera: cameraOf(geometry), points }], IDENTITY);
  expect(errorMm(pose, truth)).toBeLessThan(3);
  for (const { point, pixel } of points) expectNear(projectPoint(geometry, transformPoint(pose, point)), pixel, 0.2);
});

test('one pair only shifts', () => {
  const pose = poseFromPairs(
    [{ camera: cameraOf(viewFrom(0)), points: [{ point: [5, 0, 0], pixel: [63.5, 63.5] }] }],
    IDENTITY,
  );
  expectNear(pose, moved(IDENTITY, [0, 0, 0], [-5, 0, 0]), 1e-6);
});

test('a pose’s angles and shift are those that movePatient takes', () => {
  for (const pose of [TRUTH, moved(moved(IDENTITY, [30, 0, 0], [1, 2, 3]), [0, 90, 0], [0, 0, 0])]) {
    const pivot: any = [10, -20, 5];
    expectNear(movePatient(viewFrom(20), { ...motionOf(pose, pivot), pivot }), movePatient(viewFrom(20), pose), 1e-5);
  }
});

test('the ITK transform holds the way back, row by row, and the CSV the pose itself', () => {
  const pose = [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 10, 20, 30, 1];
  expect(toItkTransform(pose)).toContain('AffineTransform_double_3_3\nParameters: 0 1 0 -1 0 0 0 0 1 -20 10 -30\n');
  expect(toCsv([{ pose, trusted: true, score: 0.5 }]).split('\n')[1]).toBe(
    '0,true,0.5,10,20,30,0,0,90,0,-1,0,1,0,0,0,0,1',
  );
});
