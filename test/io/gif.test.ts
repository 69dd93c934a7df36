import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { encodeGifFrame } from '../../src/io/write/gif.js';
import { useScratch } from '../geometry/scratch.js';
import { decodeVideo, hasFfmpeg, levelErrors } from './support/ffmpeg.js';

const path = useScratch();

function picture(width, height, colorAt) {
  const rgba = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let i = 0; i < width * height; i++) rgba.set(colorAt(i), 4 * i);
  return { width, height, rgba, data: rgba };
}
const grey = (level) => [level, level, level];

function roundTrip(pictures, frameRate = 10) {
  const parts = pictures.map((each, k) => encodeGifFrame(each, k, { frameCount: pictures.length, frameRate }));
  writeFileSync(path('test.gif'), Buffer.concat(parts));
  return decodeVideo(path('test.gif'));
}

describe.runIf(hasFfmpeg)('as FFmpeg reads it', () => {
  // Noise fills the compressor's table many times over.
  const noise = picture(201, 133, (i) => grey(Math.imul(i * i + 1, 0x9e3779b1) >>> 24));

  test('grey frames are exact, whether given as one channel or as four', () => {
    const ramp = picture(201, 133, (i) => grey(i % 256));
    const { frames, width, height } = roundTrip([noise, { ...ramp, data: ramp.rgba.filter((_, i) => i % 4 === 0) }]);
    expect([width, height, frames.length]).toEqual([201, 133, 2]);
    expect([noise, ramp].map((each, k) => levelErrors(frames[k], width, each).largest)).toEqual([0, 0]);
  });

  test('beside colour, greys stay within a level, and black and white stay exact', () => {
    const tinted = picture(256, 2, (i) => (i < 256 ? grey(i) : [i - 256, (i - 256) / 2, 40]));
    const [frame] = roundTrip([tinted]).frames;
    expect(levelErrors(frame, 256, { ...tinted, height: 1 }).largest).toBe(1);
    expect([frame[0], frame[4 * 255]]).toEqual([0, 255]);
    // Colours are told apart by five bits a channel.
    expect(levelErrors(frame, 256, tinted).largest).toBeLessThanOrEqual(8);
  });

  test.each([30, 50])('at %d frames a second, the length is right', (frameRate) => {
    const { frames, seconds } = roundTrip(new Array(12).fill(picture(1, 1, () => grey(7))), frameRate);
    expect([frames.length, seconds]).toEqual([12, 12 / frameRate]);
  });
});
