import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromPlastimatch, toPlastimatch } from '../../src/conventions.js';
import type { Vec3 } from '../../src/core/vec.js';
import { linac } from '../../src/geometry/linac.js';
import { gridCenter } from '../../src/geometry/views.js';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { createVolume } from '../../src/volume/create-volume.js';
import type { Volume } from '../../src/volume/volume.js';
import { sharedPath, tool } from '../support/outside.js';
import { floatsOf, lumpyBody, metaImage, relativeL1 } from './blobs.js';
import { expectNear, randomViews, refusal, skew } from './random-views.js';
import { useScratch } from './scratch.js';

test('round trips', () => {
  const virtual = linac({
    isocenter: [5, -200, 90],
    gantry: 33,
    sourceToIsocenter: 1000,
    width: 8,
    height: 6,
    pixelSize: 1,
  });
  for (const view of [...randomViews(30), ...randomViews(31).map(skew), virtual]) {
    expectNear(fromPlastimatch(toPlastimatch(view), { width: view.width, height: view.height }), view, 1e-6);
  }
});

test('a centred image needs no size', () => {
  for (const view of randomViews(32, 20, { offset: [0, 0] })) expectNear(fromPlastimatch(toPlastimatch(view)), view);
  expect(() => fromPlastimatch(toPlastimatch(randomViews(32)[0]))).toThrow(refusal('give width and height'));
});

test('a damaged file is refused', () => {
  const text = toPlastimatch(randomViews(33)[0]);
  expect(() => fromPlastimatch(text.slice(0, 200))).toThrow(refusal('19 numbers'));
  expect(() => fromPlastimatch(text.replaceAll('.', ','))).toThrow(refusal('in place of a number'));
});

const plastimatch = tool('plastimatch');
const chest = sharedPath('data/chest/chest.zip');

describe.skipIf(!plastimatch)('against plastimatch drr', () => {
  const scratch = useScratch();
  const [width, height] = [160, 110];

  /** An oblique view, with a detector that is neither centred nor square, nor has square pixels. */
  function theirs(volume: Volume, sizeMm: string) {
    writeFileSync(scratch('in.mha'), metaImage(volume));
    const view = ['-n', '0.55 -0.75 0.3', '--vup', '0.15 0 1', '-o', gridCenter(volume).join(' ')];
    const detector = ['-r', `${width} ${height}`, '-z', sizeMm, '-c', '70 61.5', '--sad', '900', '--sid', '1400'];
    execFileSync(plastimatch!, ['drr', '-t', 'raw', ...view, ...detector, '-O', scratch('out'), scratch('in.mha')]);
    return { text: readFileSync(scratch('out0000.txt'), 'utf8'), data: floatsOf(readFileSync(scratch('out0000.raw'))) };
  }

  async function difference(volume: Volume, sizeMm: string) {
    const { text, data } = theirs(volume, sizeMm);
    // Plastimatch takes all up to −800 HU for air, and gives water an attenuation of 0.0022 a millimetre.
    const cut = createVolume({ ...volume, data: volume.data.map((hu) => (hu <= -800 ? -1000 : hu)) });
    const projector = await createProjector(cut, { backend: 'cpu' });
    onTestFinished(() => projector.dispose());
    const ours = await projector.project(fromPlastimatch(text, { width, height }));
    const error = relativeL1(
      ours.data.map((mm) => 0.0022 * mm),
      data,
    );
    console.log(`L1 difference from plastimatch: ${(100 * error).toFixed(3)}%`);
    return error;
  }

  test('a smooth phantom is within 0.5% in L1', async () => {
    expect(await difference(lumpyBody(), '200 165')).toBeLessThan(0.005);
  });

  test.skipIf(!chest)('the chest CT is within 0.5% in L1', async () => {
    expect(await difference(await loadVolume(readFileSync(chest!)), '560 440')).toBeLessThan(0.005);
  });

  test('we write the numbers that it writes', () => {
    const body = lumpyBody();
    const { text } = theirs(body, '200 165');
    const again = toPlastimatch(fromPlastimatch(text, { width, height }), { isocenter: gridCenter(body) as Vec3 });
    const lines = (file: string) =>
      file
        .trim()
        .split('\n')
        .map((line) => (/^[A-Z]/.test(line) ? line : line.trim().split(/ +/).map(Number)));
    expectNear(lines(again), lines(text), 1e-4);
  });
});
