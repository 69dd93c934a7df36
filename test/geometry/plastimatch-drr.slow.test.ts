import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fromPlastimatch, toPlastimatch } from '../../src/conventions.js';
import type { Vec3 } from '../../src/core/vec.js';
import { gridCenter } from '../../src/geometry/views.js';
import { loadVolume } from '../../src/io/loader/load-volume.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { createVolume } from '../../src/volume/create-volume.js';
import type { Volume } from '../../src/volume/volume.js';
import { sharedPath, tool } from '../support/outside.js';
import { floatsOf, lumpyBody, metaImage, relativeL1 } from './blobs.js';
import { expectNear } from './random-views.js';
import { useScratch } from './scratch.js';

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
