// MP4 and WebM: the browser's encoder, driven by Mediabunny, which also writes the container.
import {
  BufferTarget,
  Mp4OutputFormat,
  Output,
  Quality,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import type { ImageSize } from '../../core/image.js';
import type { Timing } from '../../io/write/gif.js';
import { MAX_FILE_BYTES, type VideoWriter } from './formats.js';
import { toI420, YUV_COLOR_SPACE } from './yuv.js';

/** Several times what camera footage gets: fine bone detail is the first thing that an encoder drops. */
const BITS_PER_PIXEL = 0.5;
const LEAST_BITRATE = 1e6;

export async function openWebCodecsWriter(
  codec: 'avc' | 'vp9' | 'vp8',
  size: ImageSize,
  { frameCount, frameRate }: Timing,
  signal: AbortSignal,
): Promise<VideoWriter> {
  signal.throwIfAborted();
  const format = codec === 'avc' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const wanted = Math.max(LEAST_BITRATE, BITS_PER_PIXEL * size.width * size.height * frameRate);
  const bitrate = Math.round(Math.min(wanted, (8 * MAX_FILE_BYTES * frameRate) / frameCount));
  let packets = 0;
  const source = new VideoSampleSource({
    codec,
    quality: new Quality({ bitrate }),
    latencyMode: 'quality',
    onEncodedPacket: () => packets++,
  });
  output.addVideoTrack(source, { frameRate });
  signal.addEventListener('abort', () => output.state === 'started' && output.cancel().catch(() => undefined));
  await output.start();

  return {
    async add(picture, index) {
      const { width: codedWidth, height: codedHeight, data } = toI420(picture);
      const timing = { timestamp: index / frameRate, duration: 1 / frameRate };
      const sample = new VideoSample(data, {
        format: 'I420',
        codedWidth,
        codedHeight,
        colorSpace: YUV_COLOR_SPACE,
        ...timing,
      });
      await source.add(sample).finally(() => sample.close());
    },
    async finish() {
      await output.finalize();
      if (packets !== frameCount) throw new Error(`The encoder gave ${packets} of ${frameCount} frames.`);
      return output.target.buffer!;
    },
  };
}
