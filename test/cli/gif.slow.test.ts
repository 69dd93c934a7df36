// The command's GIFs, as FFmpeg reads them.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { cArm } from '../../src/geometry/c-arm.js';
import { gridCenter } from '../../src/geometry/views.js';
import { encodePng } from '../../src/io/write/png.js';
import { createProjector } from '../../src/projector/create-projector.js';
import { radiograph } from '../../src/radiograph/radiograph.js';
import { lumpyBody, metaImage } from '../geometry/blobs.js';
import { decodeVideo, hasFfmpeg, isRed, isYellow, levelErrors, pixelsWhere } from '../io/support/ffmpeg.js';
import { beamItem, planFile, positions } from '../radiotherapy/support.js';
import { lumps, moved, TRUTH, viewFrom, xray } from '../register/cases.js';
import { dicomSeries } from '../viewer/scans.js';
import { useCommand } from './command.js';

const { path, run } = useCommand();
const body = lumpyBody();
const SCAN = 'render body.mha --unit relative';
const view = (primary, width = 45) =>
  cArm({
    isocenter: gridCenter(body),
    sourceToIsocenter: 1000,
    sourceToDetector: 1500,
    primary,
    width,
    height: 33,
    pixelSize: 5,
  });

beforeAll(() => {
  writeFileSync(path('body.mha'), metaImage(body));
  writeFileSync(path('mixed.json'), JSON.stringify([view(0), view(9, 44)]));
});

describe.runIf(hasFfmpeg)('as FFmpeg reads it', () => {
  test('each frame of an orbit is what radiograph() gives', async () => {
    const size = '--width 45 --height 33 --pixel-size 5 --source-to-isocenter 1000 --source-to-detector 1500';
    const { stdout, stderr } = await run(`${SCAN} --orbit 12 ${size} --fps 8 -o orbit.gif`);
    expect([stdout, stderr]).toEqual(['orbit.gif  45 × 33, 12 frames\n', '']);
    const { frames, width, seconds } = decodeVideo(path('orbit.gif'));
    expect([frames.length, seconds]).toEqual([12, 1.5]);
    const projector = await createProjector({ ...body, unit: 'relative' });
    for (const [k, frame] of frames.entries())
      expect(levelErrors(frame, width, await radiograph(projector, view(30 * k))).largest).toBe(0);
    projector.dispose();
  });

  test('each beam has a GIF, in which its field moves', async () => {
    const arc = beamItem(7, {
      first: { '300a011e': ['DS', 90], '300a011f': ['CS', 'CW'] },
      later: [{ '300a011e': ['DS', 120], ...positions({ ASYMX: [-5, 5] }) }],
    });
    mkdirSync(path('ct'));
    for (const { name, bytes } of dicomSeries(1, 'CT')) writeFileSync(path(`ct/${name}`), bytes);
    writeFileSync(path('plan.dcm'), planFile([beamItem(3), arc]));
    const { stdout } = await run('render ct plan.dcm --width 201 --height 201 --pixel-size 0.5 -o rt.gif');
    expect(stdout).toBe('rt-beam-3.gif  201 × 201, 1 frame\nrt-beam-7.gif  201 × 201, 41 frames\n');
    const { frames } = decodeVideo(path('rt-beam-7.gif'));
    const widthOfField = (frame) => {
      const columns = pixelsWhere(frame, 201, isYellow).flatMap(([column, row]) => (row === 50 ? column : []));
      return (Math.max(...columns) - Math.min(...columns)) / 2;
    };
    // The jaws close evenly from 40 mm to 10 mm.
    expect([0, 20, 40].map((k) => widthOfField(frames[k]))).toEqual([40, 25, 10].map((mm) => expect.closeTo(mm, 0)));
  });

  test('a tracked sequence has a frame for each X-ray, crossed out where it is not trusted', async () => {
    const volume = lumps();
    writeFileSync(path('lumps.mha'), metaImage(volume));
    writeFileSync(path('camera.json'), JSON.stringify(viewFrom(0)));
    mkdirSync(path('run'));
    const projector = await createProjector(volume);
    for (const [k, pose] of [TRUTH, moved(TRUTH, [0, 2, 0], [2, 0, 0]), undefined].entries()) {
      const { image } = await xray(projector, viewFrom(0), [pose ?? TRUTH]);
      const data = Uint16Array.from(image.data, (value: number) => (pose ? 6e4 * value : 2e4));
      writeFileSync(path(`run/${k}.png`), encodePng({ ...image, data }));
    }
    projector.dispose();
    const words = 'register lumps.mha --unit relative --image run --geometry camera.json --track --gif --fps 2';
    expect((await run(`${words} -o pose.json`)).status).toBe(3);
    const { frames, seconds } = decodeVideo(path('pose-overlay.gif'));
    expect(seconds).toBe(1.5);
    expect(frames.map((frame) => pixelsWhere(frame, 128, isRed).length > 0)).toEqual([false, false, true]);
    expect(
      levelErrors(frames[0], 128, { width: 128, height: 128, rgba: decodeVideo(path('pose-overlay.png')).frames[0] })
        .mean,
    ).toBeLessThan(1.5);
  });
});

test.each([
  [`${SCAN} --fps 5 -o no.png`, 2, '--fps is for .gif'],
  [`${SCAN} --fps 60 -o no.gif`, 2, 'from 0.1 to 50'],
  [`${SCAN} --orbit 4 --shard 1/2 -o no.gif`, 2, '--shard is not for .gif'],
  [`${SCAN} --geometry mixed.json -o no.gif`, 1, '45 × 33 and 44 × 33'],
  ['register body.mha --image a.png --gif -o no.json', 2, '--gif needs --track'],
])('%s is refused', async (words, expected, mention) => {
  const { status, stderr } = await run(words);
  expect([status, stderr, existsSync(path('no.gif'))]).toEqual([expected, expect.stringContaining(mention), false]);
});
