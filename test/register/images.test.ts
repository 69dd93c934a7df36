// The files are written by ImageMagick and DCMTK, from numbers that the tests know.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { projectPoint } from '../../src/geometry/project-point.js';
import { isXrayFile } from '../../src/io/image/is-xray-file.js';
import { encodePng } from '../../src/io/write/png.js';
import { imageGeometry, loadImage } from '../../src/register.js';
import { expectNear, refusal } from '../geometry/random-views.js';
import { useScratch } from '../geometry/scratch.js';
import { tool } from '../support/outside.js';

const path = useScratch();
const [width, height] = [18, 12];
const ramp = Uint16Array.from({ length: width * height }, (_, i) => 2000 * (i % width) + 1501 * Math.floor(i / width));
const png = encodePng({ width, height, data: ramp });
const open = (name) => new File([readFileSync(path(name))], name);
const run = (name, words) => execFileSync(tool(name)!, words.split(' '), { cwd: path() });
const worst = (actual, expected) =>
  Math.max(...Array.from(expected, (value: number, i) => Math.abs(actual[i] - value)));

test.skipIf(!tool('convert')).each([
  ['-interlace PNG b.png', 65535, 0],
  ['-depth 8 PNG32:c.png', 255, 1],
  ['-depth 4 d.png', 15, 1],
  ['-quality 100 e.jpg', 255, 2],
  ['-quality 100 -type TrueColor -interlace JPEG f.jpg', 255, 2],
  ['-compress LZW g.tif', 65535, 0],
  ['-type TrueColor h.tif', 65535, 0],
])('convert %s', async (words, white, tolerance) => {
  writeFileSync(path('a.png'), png);
  run('convert', `a.png ${words}`);
  const file = open(words.slice(-5));
  const image = await loadImage(file);
  expect([image.width, image.height, image.frames.length, await isXrayFile(file)]).toEqual([width, height, 1, true]);
  expect(
    worst(
      image.data,
      Array.from(ramp, (value) => (value * white) / 65535),
    ),
  ).toBeLessThanOrEqual(tolerance);
});

test('files are frames, and bad ones are named', async () => {
  expect((await loadImage([png, png])).frames).toEqual([ramp, ramp]);
  await expect(loadImage(new File([png.slice(0, 60)], 'cut.png'))).rejects.toEqual(refusal('cut.png', 'corrupt-file'));
  await expect(loadImage(new File(['hello'], 'a.txt'))).rejects.toEqual(refusal('a.txt', 'unsupported-format'));
  const other = encodePng({ width: 1, height: 1, data: Uint8Array.of(0) });
  await expect(loadImage([png, other])).rejects.toEqual(refusal('1 × 1', 'unsupported-format'));
});

describe.skipIf(!tool('dump2dcm'))('DICOM', () => {
  const stored = ramp.map((value) => value >> 4);
  function write(name, tags, pixels: Uint8Array | Uint16Array = stored) {
    writeFileSync(path('pixels'), pixels);
    const all = {
      '0008,0016': 'UI [1.2.840.10008.5.1.4.1.1.12.1]',
      '0008,0018': 'UI [1.2.3]',
      '0008,0060': 'CS [XA]',
      '0028,0002': 'US 1',
      '0028,0004': 'CS [MONOCHROME2]',
      '0028,0010': `US ${height}`,
      '0028,0011': `US ${width}`,
      '0028,0100': 'US 16',
      '0028,0101': 'US 12',
      '0028,0102': 'US 11',
      '0028,0103': 'US 0',
      '7fe0,0010': 'OW =pixels',
      ...tags,
    };
    writeFileSync(
      path('dump'),
      Object.entries(all)
        .map(([tag, value]) => `(${tag}) ${value}\n`)
        .join(''),
    );
    run('dump2dcm', `+te dump ${name}`);
    return open(name);
  }

  test.each(['dcmconv +td', 'dcmcrle', 'dcmcjpeg', 'dcmcjpls'])(
    'two frames of MONOCHROME1, after %s',
    async (command) => {
      const tags = {
        '0028,0004': 'CS [MONOCHROME1]',
        '0028,0008': 'IS [2]',
        '0018,1110': 'DS [1000]',
        '0018,1164': 'DS [0.5\\0.5]',
        '0018,1510': 'DS [90]',
      };
      write('a.dcm', tags, Uint16Array.of(...stored, ...stored.toReversed()));
      const [name, ...flags] = command.split(' ');
      run(name, [...flags, 'a.dcm b.dcm'].join(' '));
      const image = await loadImage(open('b.dcm'));
      expect(image.frames).toEqual([stored, stored.toReversed()].map((frame) => frame.map((value) => 4095 - value)));
      expect(await isXrayFile(open('b.dcm'))).toBe(true);
      const { geometries, warnings } = await imageGeometry(image);
      expectNear(geometries[0].source, [-750, 0, 0]);
      expect(warnings.map(({ message }) => message).join()).toMatch(/750 mm.*origin/);
    },
  );

  test.each(['dcmconv', 'dcmcrle', 'dcmcjpeg +eb +q 100'])('a capture in colour, after %s', async (command) => {
    const grey = Uint8Array.from(ramp, (value) => value >> 8);
    const tags = {
      '0008,0016': 'UI [1.2.840.10008.5.1.4.1.1.7]',
      '0008,0060': 'CS [OT]',
      '0028,0002': 'US 3',
      '0028,0004': 'CS [RGB]',
      '0028,0006': 'US 0',
      '0028,0100': 'US 8',
      '0028,0101': 'US 8',
      '0028,0102': 'US 7',
      '7fe0,0010': 'OB =pixels',
    };
    write('a.dcm', tags, Uint8Array.from([...grey].flatMap((value) => [value, value, 0])));
    const [name, ...flags] = command.split(' ');
    run(name, [...flags, 'a.dcm b.dcm'].join(' '));
    expect(
      worst(
        (await loadImage(open('b.dcm'))).data,
        Array.from(grey, (value) => 0.886 * value),
      ),
    ).toBeLessThan(2.5);
    expect(await isXrayFile(open('b.dcm'))).toBe(true);
  });

  test('a pixel is open only inside every shutter', async () => {
    const { mask } = await loadImage(
      write('a.dcm', {
        '0018,1600': 'CS [RECTANGULAR\\CIRCULAR]',
        '0018,1602': 'IS [6]',
        '0018,1604': 'IS [18]',
        '0018,1606': 'IS [1]',
        '0018,1608': 'IS [12]',
        '0018,1610': 'IS [6\\9]',
        '0018,1612': 'IS [5]',
        '0018,1700': 'CS [POLYGONAL]',
        '0018,1720': 'IS [3\\0\\3\\19\\13\\19\\13\\0]',
      }),
    );
    const row = (number) => mask!.subarray((number - 1) * width, number * width).join('');
    expect([row(2), row(6), row(10)]).toEqual(['000000000000000000', '000001111111110000', '000001111111000000']);
  });

  test('a CT’s slice is no X-ray', async () => {
    const file = write('a.dcm', { '0008,0016': 'UI [1.2.840.10008.5.1.4.1.1.2]', '0008,0060': 'CS [CT]' });
    expect(await isXrayFile(file)).toBe(false);
    await expect(loadImage(file)).rejects.toEqual(refusal('not an X-ray', 'unsupported-format'));
  });
});

describe('the geometry', () => {
  const mayaCam =
    'image size\r\n36,24\r\n\r\ncamera matrix\r\n1000,0,17\r\n0,1000,11\r\n0,0,1\r\n\r\nrotation\r\n0,1,0\r\n-1,0,0\r\n0,0,1\r\n\r\ntranslation\r\n1\r\n2\r\n500\r\n';

  test('of a MayaCam file is OpenCV’s, and follows a binned image', async () => {
    const whole = await imageGeometry({ width: 36, height: 24 }, { file: mayaCam });
    expectNear(projectPoint(whole.geometries[0], [3, 4, 0]), [17 + 10, 11 - 2]);
    expect(whole.warnings).toEqual([]);
    const binned = await imageGeometry({ width, height }, { file: mayaCam });
    expectNear(projectPoint(binned.geometries[0], [3, 4, 0]), [13.25, 4.25]);
    expect(binned.warnings[0].message).toContain('resized');
    await expect(imageGeometry({ width, height: 5 }, { file: mayaCam })).rejects.toEqual(refusal('36 × 24'));
    await expect(imageGeometry({ width, height }, { file: mayaCam.replace('500', '') })).rejects.toEqual(
      refusal('translation'),
    );
  });

  test('comes from two numbers, with what was assumed', async () => {
    await expect(imageGeometry({ width, height }, { pixelSize: 1 })).rejects.toEqual(refusal('give sourceToDetector.'));
    const { geometries, warnings } = await imageGeometry({ width, height }, { pixelSize: 2, sourceToDetector: 1200 });
    expectNear(projectPoint(geometries[0], [3, 0, 3]), [8.5 + 2, 5.5 - 2]);
    expect(warnings.map(({ message }) => message).join()).toMatch(/AP.*middle.*900 mm/);
  });
});
