import { SkiagramError } from '../../core/error.js';
import { canStartWorkers, coreCount } from '../../core/cores.js';
import { startWorker, type TaskWorker } from '../../core/worker-client.js';
import type { Assets, Codec } from '../loader/assets.js';
import { corrupt, reasonOf } from '../errors.js';
import type { CodecTasks, Decode } from './codecs/codec.js';
import { readCodestream } from './codecs/codestream.js';
import { decodeRle } from './codecs/rle.js';
import type { DicomImage } from './instance.js';
import { PLAIN_FRAGMENTS, RLE, unreadCompression } from './transfer-syntaxes.js';

export interface Decoders {
  /** The frame's pixels, little-endian, with Bits Allocated each. */
  decode(image: DicomImage, frame: Uint8Array): Promise<Uint8Array>;
  stop(): void;
}

const MAX_WORKERS = 4;
/** A worker costs start-up time and memory, which about 32 slices of 512² repay. */
const VOXELS_PER_WORKER = 2 ** 23;

/** Codecs start when a frame first needs them, each in workers of its own. */
export function createDecoders(assets: Assets, voxels: number): Decoders {
  const size = Math.min(MAX_WORKERS, coreCount(), Math.ceil(voxels / VOXELS_PER_WORKER));
  const workers = new Map<string, TaskWorker<CodecTasks>>();
  let [turn, isStopped] = [0, false];

  async function run(codec: Codec, bytes: Uint8Array): Promise<Uint8Array> {
    if (isStopped) throw new SkiagramError('disposed', 'The load has ended.');
    const { script, wasm } = assets.codecs[codec];
    const request = { frame: new Uint8Array(bytes), wasm };
    if (!canStartWorkers()) {
      return ((await import(/* @vite-ignore */ script)).decode as Decode)(request);
    }
    const key = `${codec} ${turn++ % size}`;
    if (!workers.has(key)) workers.set(key, startWorker(script));
    return workers.get(key)!.call('decode', request, { transfer: [request.frame.buffer] });
  }

  async function decode(
    { source, syntax, rows, columns, bitsAllocated }: DicomImage,
    frame: Uint8Array,
  ): Promise<Uint8Array> {
    const [count, bytesPerPixel] = [rows * columns, bitsAllocated / 8];
    if (syntax === RLE) return decodeRle(frame, count, bytesPerPixel);
    if (syntax === PLAIN_FRAGMENTS) return new Uint8Array(frame.subarray(0, count * bytesPerPixel));
    const { codec, bytes, width, height, components, precision } = readCodestream(frame);
    if (!codec) throw unreadCompression(source.name, 'progressive, hierarchical or arithmetic-coded JPEG');
    if (width !== columns || height !== rows || components !== 1 || !(precision <= Math.min(16, bitsAllocated))) {
      throw new Error(
        `they are ${width} × ${height} × ${components} of ${precision} bits, which the header does not say`,
      );
    }
    const pixels = await run(codec, bytes);
    const narrow = precision > 8 ? new Uint16Array(pixels.buffer) : pixels;
    if (narrow.BYTES_PER_ELEMENT === bytesPerPixel) return pixels;
    return new Uint8Array(new (bytesPerPixel === 2 ? Uint16Array : Uint32Array)(narrow).buffer);
  }

  return {
    async decode(image, frame) {
      try {
        const pixels = await decode(image, frame);
        if (8 * pixels.length !== image.rows * image.columns * image.bitsAllocated) throw new Error('some are missing');
        return pixels;
      } catch (error) {
        if (error instanceof SkiagramError) throw error;
        throw corrupt(image.source.name, `has damaged compressed pixels (${reasonOf(error)})`);
      }
    },
    stop() {
      isStopped = true;
      for (const worker of workers.values()) worker.stop();
    },
  };
}
