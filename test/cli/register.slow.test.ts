import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { encodePng } from '../../src/io/write/png.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { loadImage } from '../../src/register.js';
import { metaImage } from '../geometry/blobs.js';
import { errorMm, lumps, TRUTH, viewFrom, xray } from '../register/cases.js';
import { tool } from '../support/outside.js';
import { useCommand } from './command.js';

const { path, run } = useCommand();
const SCAN = 'register scan.mha --unit relative';

beforeAll(async () => {
  const volume = lumps();
  writeFileSync(path('scan.mha'), metaImage(volume));
  const projector = await createProjector(volume);
  for (const angle of [0, 80]) {
    const { image, geometry } = await xray(projector, viewFrom(angle), [TRUTH]);
    writeFileSync(
      path(`${angle}.png`),
      encodePng({ ...image, data: Uint16Array.from(image.data, (value: number) => 6e4 * value) }),
    );
    writeFileSync(path(`${angle}.json`), JSON.stringify(geometry));
  }
  writeFileSync(path('blank.png'), encodePng({ width: 128, height: 128, data: new Uint8Array(128 ** 2) }));
  projector.dispose();
});

test('two views give the pose, a transform, a CSV and two overlays', async () => {
  const { status, stdout, stderr } = await run(
    `${SCAN} --image 0.png --geometry 0.json --image 80.png --geometry 80.json --track -o out/pose.json`,
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^Trusted/);
  expect(errorMm(JSON.parse(readFileSync(path('out/pose.json'), 'utf8')).pose)).toBeLessThan(0.3);
  expect(readFileSync(path('out/pose.csv'), 'utf8')).toMatch(/^frame,trusted,.*\n0,true,.*\n$/);
  expect(readFileSync(path('out/pose.tfm'), 'utf8')).not.toContain('NOT TRUSTED');
  expect((await loadImage(readFileSync(path('out/pose-overlay-2.png')))).width).toBe(128);
  if (!tool('plastimatch')) return;

  // ITK resamples the scan by the transform. Unmoved, that copy must then fit the X-rays.
  execFileSync(
    tool('plastimatch')!,
    'warp --input scan.mha --xf out/pose.tfm --fixed scan.mha --output-img moved.mha'.split(' '),
    { cwd: path() },
  );
  await run(
    'register moved.mha --unit relative --image 0.png --geometry 0.json --image 80.png --geometry 80.json -o again.json',
  );
  const { motion } = JSON.parse(readFileSync(path('again.json'), 'utf8'));
  expect(Math.hypot(...motion.translation, ...motion.rotation)).toBeLessThan(0.5);
});

test('an untrusted result is written, with status 3 and what was assumed', async () => {
  const { status, stderr } = await run(
    `${SCAN} --image blank.png --source-to-detector 900 --pixel-size 1.3 -o blank.json`,
  );
  expect(status).toBe(3);
  expect(stderr).toMatch(/taken to be AP[^]*No pose was found/);
  expect(JSON.parse(readFileSync(path('blank.json'), 'utf8')).trusted).toBe(false);
  // The X-ray is black, so what shows in the overlay's corner is the cross.
  const { data } = await loadImage(readFileSync(path('blank-overlay.png')));
  expect(data[0]).not.toBe(data[64]);
  expect(readFileSync(path('blank.tfm'), 'utf8')).toMatch(/\nFixedParameters: 0 0 0\n# NOT TRUSTED.*\n$/);
  if (!tool('plastimatch')) return;

  // ITK reads past the comment.
  const warp = 'warp --input scan.mha --xf blank.tfm --fixed scan.mha --output-img unmoved.mha';
  execFileSync(tool('plastimatch')!, warp.split(' '), { cwd: path() });
  expect(existsSync(path('unmoved.mha'))).toBe(true);
});

test.each([
  ['-o a.json', 2, '--image'],
  ['--image 0.png --image 80.png --geometry 0.json -o a.json', 2, 'once for each'],
  ['--image 0.png -o a.json', 1, 'give --source-to-detector and --pixel-size'],
  ['--image 0.png --geometry 0.json -o 0.json', 1, 'also an input'],
])('%s is refused', async (words, expected, mention) => {
  const { status, stderr } = await run(`${SCAN} ${words}`);
  expect([status, stderr]).toEqual([expected, expect.stringContaining(mention)]);
});
