import { KERNELS } from './kernels.js';
import type { Engine, Pass, PassName, Pixels } from './passes.js';

const PIXELS_AT_ONCE = 2 ** 15;

/** Runs passes on this thread, a few rows at a time. `pace` is awaited between them, and may pause or abort. */
export function twinEngine(pace: () => Promise<void>): Engine<Pixels> {
  return {
    create: ({ width, height, channels }) => ({
      width,
      height,
      channels,
      data: new Float32Array(width * height * channels),
    }),
    load: ({ width, height, channels, data }) => ({ width, height, channels, data }),
    async run<Name extends PassName>({ pass, uniforms }: Pass<Name>, inputs: Record<string, Pixels>, output: Pixels) {
      const rows = Math.ceil(PIXELS_AT_ONCE / output.width);
      for (let from = 0; from < output.height; from += rows) {
        KERNELS[pass](output, inputs, uniforms, from, Math.min(from + rows, output.height));
        await pace();
      }
    },
    read: ({ data }) => data.slice(),
    free: () => undefined,
  };
}
