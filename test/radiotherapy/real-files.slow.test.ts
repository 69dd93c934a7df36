// Exports of six planning systems. They are not part of the repository.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadPlan } from '../../src/radiotherapy.js';
import { beamStrokes } from '../../src/radiotherapy/draw/beam-lines.js';

const DATA = resolve(import.meta.dirname, '../../../shared/data/radiotherapy');
const filesIn = (folder: string) =>
  readdirSync(join(DATA, folder)).map((name) => new File([readFileSync(join(DATA, folder, name))], name));

describe.skipIf(!existsSync(DATA))('real exports', () => {
  test("the outline lies within a pixel of the one in Oncentra's own DRR, at collimator 90", async () => {
    const { beams, images } = await loadPlan(filesIn('oncentra'));
    const pair = images.filter(({ beamNumber }) => beamNumber === 2);
    const [view] = pair[0].views;
    const { width, height } = view;
    const [a, b] = await Promise.all(
      pair.map(async ({ file }) => new Uint16Array(await file.slice(-2 * width * height).arrayBuffer())),
    );
    // The beam has one plain DRR, and one with the field burned in.
    const burned = [...a.keys()].filter((i) => a[i] !== b[i]).map((i) => [i % width, Math.floor(i / width)]);
    const [loop] = beamStrokes(beams[1], view).at(-1)!.lines;
    // To the burned line as it is drawn, one pixel wide.
    const distances = loop
      .slice(1)
      .flatMap(([x, y], i) =>
        Array.from({ length: 20 }, (_, k) => [x + (k / 20) * (loop[i][0] - x), y + (k / 20) * (loop[i][1] - y)]),
      )
      .filter(([x, y]) => x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1)
      .map(([x, y]) =>
        Math.min(
          ...burned.map(([column, row]) =>
            Math.hypot(...[column - x, row - y].map((step) => Math.max(0, Math.abs(step) - 0.5))),
          ),
        ),
      );
    expect(distances.length).toBeGreaterThan(200);
    expect(burned.length).toBeLessThan(0.1 * a.length);
    expect(Math.max(...distances)).toBeLessThan(1);
  });

  test("Pinnacle's RT Images take their isocentre from the plan", async () => {
    const { images, structures, series, warnings } = await loadPlan(filesIn('pinnacle'));
    const center = [6.984, 85.684, 60.5].map((mm) => expect.closeTo(mm, 2));
    expect(images).toMatchObject([1, 2].map((beamNumber) => ({ beamNumber, views: [{ center }] })));
    expect([structures.length > 0, typeof series]).toEqual([true, 'string']);
    // Its publisher's anonymiser gave the plan a UID that the images do not name.
    expect(warnings.filter(({ code }) => code === 'other-plan')).toHaveLength(2);
  });

  test('an ion plan is refused by name', async () => {
    await expect(loadPlan(filesIn('proton'))).rejects.toThrow(/ion-plan.dcm: This is an ion plan/);
  });
});
