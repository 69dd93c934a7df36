// The kinds of file that a clip can become. Each one's writer is fetched when it is first tried.
import type { ImageSize } from '../../core/image.js';
import type { Timing } from '../../io/write/gif.js';

export interface VideoWriter {
  /** Resolves when there is room for the next frame. */
  add(picture: ImageData, index: number): Promise<void>;
  finish(): Promise<BlobPart>;
}

export interface VideoFormat {
  ending: string;
  type: string;
  maxPixels(frameCount: number): number;
  /** The writer is freed when `signal` aborts. */
  open(size: ImageSize, timing: Timing, signal: AbortSignal): Promise<VideoWriter>;
}

/** The file is in memory until it is saved, so a long video gets fewer bits or pixels to stay near this. */
export const MAX_FILE_BYTES = 200e6;

const encodedAs = (codec: 'avc' | 'vp9' | 'vp8', container: string): VideoFormat => ({
  ending: `.${container}`,
  type: `video/${container}`,
  // Full HD, which hardware encoders and phones all take.
  maxPixels: () => 1920 * 1080,
  open: async (...options) => (await import('./webcodecs-writer.js')).openWebCodecsWriter(codec, ...options),
});

/** In the order in which they are tried: H.264 plays nearly everywhere. */
export const WEBCODECS_FORMATS = [encodedAs('avc', 'mp4'), encodedAs('vp9', 'webm'), encodedAs('vp8', 'webm')];

export const GIF_FORMAT: VideoFormat = {
  ending: '.gif',
  type: 'image/gif',
  // A radiograph's pixel takes up to a byte.
  maxPixels: (frameCount) => Math.min(640 * 480, MAX_FILE_BYTES / frameCount),
  async open(_, timing) {
    const { encodeGifFrame } = await import('../../io/write/gif.js');
    const parts: Blob[] = [];
    return {
      add: async (picture, index) => void parts.push(new Blob([encodeGifFrame(picture, index, timing)])),
      finish: async () => new Blob(parts),
    };
  },
};
