import { serve, type TaskContext } from '../../../core/worker-server.js';

export interface DecodeRequest {
  frame: Uint8Array;
  /** The URL of the codec's WebAssembly, if it has any. */
  wasm?: string;
}

/** Gives one byte for each pixel of up to 8 bits, else two, little-endian, in a buffer of their own. */
export type Decode = (request: DecodeRequest) => Uint8Array | Promise<Uint8Array>;

export type CodecTasks = { decode(request: DecodeRequest, task: TaskContext): Promise<Uint8Array> };

/** Makes the calling module a worker that decodes frames. */
export function serveCodec(decode: Decode): void {
  serve({
    async decode(request, task) {
      const pixels = await decode(request);
      task.transfer(pixels.buffer);
      return pixels;
    },
  } satisfies CodecTasks);
}
