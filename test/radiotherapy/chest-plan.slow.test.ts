import { expect, test } from 'vitest';
import { chestPlan } from '../../src/phantom/chest-plan.js';
import { buildChest } from '../../src/phantom/chest/build.js';
import { beamView } from '../../src/radiotherapy.js';
import { describeMotion } from '../../src/radiotherapy/caption.js';
import { isDynamic } from '../../src/radiotherapy/control-point.js';
import { beamStrokes, structureStroke } from '../../src/radiotherapy/draw/beam-lines.js';
import { scanWarnings } from '../../src/radiotherapy/scan-warnings.js';

const encloses = (lines: number[][][], [x, y]: number[]) =>
  lines.flatMap((line) =>
    line.slice(1).filter(([bx, by], i) => {
      const [ax, ay] = line[i];
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }),
  ).length %
    2 ===
  1;

test("each field of the example plan holds its target, between the arc's control points too", () => {
  const chest = buildChest();
  const plan = chestPlan(chest);
  expect(scanWarnings(plan, chest.volume)).toEqual([]);
  expect(plan.beams.map((beam) => isDynamic(beam) && describeMotion(beam))).toEqual([
    false,
    false,
    false,
    'Arc of 200° to 280°, 21 control points',
  ]);
  for (const beam of plan.beams) {
    const controlPoint = beam.controlPoints.length > 1 ? 3.5 : 0;
    const view = beamView(beam, { controlPoint });
    const field = beamStrokes(beam, view, { controlPoint }).at(-1)!.lines;
    const target = structureStroke(plan.structures, plan.structures[0], view).lines.flat();
    expect(target.length).toBeGreaterThan(100);
    expect(target.filter((point) => !encloses(field, point))).toEqual([]);
  }
});
