// wasm/io/samples.ts, with the copies to and from its memory. One thread stores all voxels, so with many cores a load
// waits for these loops.
import wasm from '../../../wasm/io/samples.ts?wasm';
import { startKernel } from '../../core/wasm-kernel.js';
import type { Voxels } from '../../volume/volume.js';

export type Words = Int16Array | Uint16Array;

export interface SampleKernel {
  /** Shifts each sample up within its 16 bits, and then down. */
  keepBits(samples: Words, up: number, down: number, isSigned: boolean): void;
  /** `numbers` are the slope, the intercept, the lowest and highest padding, and its value. False if a value does not fit. */
  rescale(from: Words, to: Int16Array, ...numbers: number[]): boolean;
}

type Exports = Record<keyof SampleKernel, (end: number, ...numbers: number[]) => number>;

/** A smaller scan is stored in less time than the kernel takes to start. */
const MIN_VOXELS = 2 ** 22;
const PAGES = 4;

export const isWords = (samples: Voxels): samples is Words => samples.BYTES_PER_ELEMENT === 2;

/** Undefined for a small scan, and where WebAssembly cannot run. */
export async function loadSampleKernel(voxels: number): Promise<SampleKernel | undefined> {
  const kernel = voxels >= MIN_VOXELS && (await startKernel<Exports>(wasm, PAGES));
  if (!kernel) return undefined;
  const { memory, exports } = kernel;
  const words = new Uint16Array(memory.buffer);
  const wordsOf = ({ buffer, byteOffset, length }: Words): Uint16Array => new Uint16Array(buffer, byteOffset, length);

  /** Takes the samples through the memory, a piece at a time, for as long as `work` succeeds. */
  function through(from: Words, to: Words, work: (end: number) => boolean): boolean {
    for (let at = 0; at < from.length; at += words.length) {
      const piece = wordsOf(from).subarray(at, at + words.length);
      words.set(piece);
      // What the last vector holds beyond the piece must fit if the piece does.
      words.fill(piece[0], piece.length, piece.length + 7);
      if (!work(piece.byteLength)) return false;
      wordsOf(to).set(words.subarray(0, piece.length), at);
    }
    return true;
  }

  return {
    keepBits(samples, up, down, isSigned) {
      through(samples, samples, (end) => (exports.keepBits(end, up, down, +isSigned), true));
    },
    rescale: (from, to, ...numbers) =>
      through(from, to, (end) => !!exports.rescale(end, +(from instanceof Int16Array), ...numbers)),
  };
}
