import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { encodePfm } from '../../src/io/write/pfm.js';
import { encodePng } from '../../src/io/write/png.js';
import { encodeRaw } from '../../src/io/write/raw.js';
import { encodeTiff } from '../../src/io/write/tiff.js';
import { floatsOf } from '../geometry/blobs.js';
import { tool } from '../support/outside.js';
import { seeded } from '../support/random.js';

const convert = tool('convert');
const size = { width: 37, height: 21 };
const random = seeded(60);
const noise = (channels: number, top: number) => Array.from({ length: 37 * 21 * channels }, () => random(0, top));
const magick = (input: Uint8Array, format: string, ...output: string[]) =>
  execFileSync(convert!, ['-regard-warnings', `${format}:-`, ...output], { input });

describe.skipIf(!convert)('ImageMagick reads', () => {
  test('grey, 16-bit and RGBA PNGs exactly', () => {
    const [grey, deep] = [Uint8Array.from(noise(1, 256)), Uint16Array.from(noise(1, 65536))];
    const rgba = Uint8ClampedArray.from(noise(4, 255));
    for (const [data, depth, layout] of [
      [grey, '8', 'gray'],
      [deep, '16', 'gray'],
      [rgba, '8', 'rgba'],
    ] as const) {
      const read = magick(encodePng({ ...size, data }), 'png', '-depth', depth, '-endian', 'LSB', `${layout}:-`);
      expect(read).toEqual(Buffer.from(data.buffer));
    }
  });

  test.each([
    ['tiff', encodeTiff],
    ['pfm', encodePfm],
  ] as const)('a %s the right way up', (format, encode) => {
    // A view into a larger buffer. ImageMagick holds 16 bits of the range from 0 to 1.
    const data = Float32Array.from([9, ...noise(1, 1)]).subarray(1);
    const file = encode({ ...size, data });
    expect(String(magick(file, format, '-format', '%w %h', 'info:'))).toBe('37 21');
    const floats = ['-define', 'quantum:format=floating-point', '-depth', '32', '-endian', 'LSB', 'gray:-'];
    const read = floatsOf(magick(file, format, ...floats));
    expect(Math.max(...data.map((value, i) => Math.abs(value - read[i])))).toBeLessThan(2e-5);
  });

  test('the pixel size', () => {
    const pixelSize: [number, number] = [0.25, 2];
    const files = {
      png: encodePng({ ...size, pixelSize, data: new Uint8Array(37 * 21) }),
      tiff: encodeTiff({ ...size, pixelSize, data: new Float32Array(37 * 21) }),
    };
    for (const [format, file] of Object.entries(files)) {
      expect(String(magick(file, format, '-format', '%x %y %U', 'info:'))).toBe('40 5 PixelsPerCentimeter');
    }
  });
});

test('floats keep every bit', () => {
  const image = { width: 1, height: 2, data: Float32Array.of(-2, 1234.5) };
  const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
  expect(hex(encodeRaw(image))).toBe('000000c000509a44');
  expect(hex(encodeTiff(image))).toContain('000000c000509a44');
  expect(hex(encodePfm(image))).toBe(`${hex(Buffer.from('Pf\n1 2\n-1.0\n'))}00509a44000000c0`);
});

test('data of the wrong length is refused', () => {
  expect(() => encodePng({ ...size, data: new Uint8Array(5) })).toThrow('37 × 21');
  expect(() => encodeTiff({ ...size, data: new Float32Array(5) })).toThrow('37 × 21');
});
