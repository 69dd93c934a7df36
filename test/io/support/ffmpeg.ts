// Reads a written video or GIF back with FFmpeg.
import { execFileSync } from 'node:child_process';
import { tool } from '../../support/outside.js';

const [ffmpeg, ffprobe] = ['ffmpeg', 'ffprobe'].map(tool);
export const hasFfmpeg = !!ffmpeg && !!ffprobe;

/** What ffprobe says of the file, and each frame as RGBA. */
export function decodeVideo(path: string) {
  const run = (program, words: string) =>
    execFileSync(program, ['-v', 'error', '-i', path, ...words.split(' ')], { maxBuffer: 2 ** 30 });
  const { streams, format } = JSON.parse(String(run(ffprobe, '-show_streams -show_format -of json')));
  const { width, height } = streams[0];
  const bytes = run(ffmpeg, '-vsync passthrough -sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgba -');
  const length = 4 * width * height;
  const frames = Array.from({ length: bytes.length / length }, (_, k) => bytes.subarray(k * length, (k + 1) * length));
  return { ...streams[0], seconds: Number(format.duration), frames };
}

/** The mean and the largest difference of red, green and blue. `decoded` may have more columns and rows. */
export function levelErrors(decoded, decodedWidth: number, { width, height, rgba }) {
  let [sum, largest] = [0, 0];
  for (let i = 0; i < width * height; i++) {
    const at = 4 * (Math.floor(i / width) * decodedWidth + (i % width));
    for (let channel = 0; channel < 3; channel++) {
      const error = Math.abs(decoded[at + channel] - rgba[4 * i + channel]);
      [sum, largest] = [sum + error, Math.max(largest, error)];
    }
  }
  return { mean: sum / (3 * width * height), largest };
}

/** The [column, row] of each pixel for whose red, green and blue `test` holds. */
export function pixelsWhere(rgba, width: number, test: (red, green, blue) => boolean) {
  const found: number[][] = [];
  for (let i = 0; i < rgba.length / 4; i++)
    if (test(rgba[4 * i], rgba[4 * i + 1], rgba[4 * i + 2])) found.push([i % width, Math.floor(i / width)]);
  return found;
}

export const middleOf = (pixels: number[][]) =>
  [0, 1].map((axis) => (Math.min(...pixels.map((at) => at[axis])) + Math.max(...pixels.map((at) => at[axis]))) / 2);

export const isRed = (red, green, blue) => red > 200 && green < 80 && blue < 80;
export const isYellow = (red, green, blue) => red > 200 && green > 180 && green - blue > 90;
