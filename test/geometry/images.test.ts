import { expect, onTestFinished, test } from 'vitest';
import { add, type Vec3 } from '../../src/core/vec.js';
import { cArm } from '../../src/geometry/c-arm.js';
import { linac } from '../../src/geometry/linac.js';
import { movePatient } from '../../src/geometry/move-patient.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { projectReference } from '../../src/projector/reference.js';
import { createVolume } from '../../src/volume/create-volume.js';
import { seeded } from '../support/random.js';
import { gaussian, lumpyBody, relativeL1, sampled } from './blobs.js';
import { randomCArm, randomPoint, skew } from './random-views.js';

test("a bead's centroid is within 0.1 pixel of projectPoint", async () => {
  const bead: Vec3 = [31.3, -12.6, 207.9];
  const volume = sampled({ dims: [40, 30, 24], spacing: [0.8, 1, 1.25], origin: [15, -27, 194] }, (point) =>
    gaussian(point, bead, 3),
  );
  const projector = await createProjector(volume, { backend: 'cpu' });
  onTestFinished(() => projector.dispose());
  const random = seeded(20);
  const misses = [];
  for (let i = 0; i < 80; i++) {
    const options = { ...randomCArm(random), isocenter: add(bead, randomPoint(random, 8)) };
    const { primary: gantry, roll: collimator, secondary: couch } = options;
    const view = [
      cArm(options),
      skew(cArm(options)),
      cArm({ ...options, parallel: true }),
      linac({ ...options, gantry, collimator, couch }),
    ][i % 4];
    const { data, width } = await projector.project(view);
    const moment = (weight: (at: number) => number) => data.reduce((sum, value, at) => sum + value * weight(at), 0);
    const [column, row] = projectPoint(view, bead);
    const errors = [moment((at) => (at % width) - column), moment((at) => Math.floor(at / width) - row)];
    misses.push(Math.hypot(...errors) / moment(() => 1));
  }
  console.log(`The worst centroid is off by ${Math.max(...misses).toFixed(4)} pixel.`);
  expect(Math.max(...misses)).toBeLessThan(0.1);
});

const body = lumpyBody();
const arm = { isocenter: [13, -18, 159] as Vec3, sourceToIsocenter: 700, sourceToDetector: 1100, pixelSize: 7 };

test('an even-sized detector rolled by 90° gives the rotated image', () => {
  const random = seeded(21);
  for (let i = 0; i < 5; i++) {
    const pose = { ...arm, primary: random(-180, 180), secondary: random(-90, 90) };
    const plain = projectReference(body, cArm({ ...pose, width: 24, height: 16 })).data;
    const rolled = projectReference(body, cArm({ ...pose, width: 16, height: 24, roll: 90 })).data;
    // The detector turns clockwise, so the picture turns anticlockwise: its right edge comes to the top.
    const turned = rolled.map((_, at) => plain[(at % 16) * 24 + 23 - Math.floor(at / 16)]);
    expect(relativeL1(rolled, turned)).toBeLessThan(1e-6);
  }
});

test('moving the patient in the geometry is moving the volume', () => {
  const view = cArm({ ...arm, primary: 25, width: 24, height: 16 });
  const motion = [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, -20, 9, 1];
  const moved = createVolume({ ...body, indexToWorld: [0, 2, 0, 0, -2.25, 0, 0, 0, 0, 0, 2.5, 0, 80, -70, 109, 1] });
  const { data } = projectReference(body, movePatient(view, motion));
  expect(relativeL1(data, projectReference(moved, view).data)).toBeLessThan(1e-6);
});
