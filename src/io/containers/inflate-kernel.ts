// wasm/io/inflate.ts, with the copies into its memory.
import wasm from '../../../wasm/io/inflate.ts?wasm';
import { PAGE_BYTES, startKernel } from '../../core/wasm-kernel.js';

export interface PackedEntry {
  size: number;
  packedSize: number;
  crc: number;
  isStored: boolean;
}

/** What it gives lies in the kernel's memory, and is good until the next call. */
export interface InflateKernel {
  /** The entry's content, if that is sound. */
  inflate(packed: Uint8Array, entry: PackedEntry): Uint8Array | undefined;
  /** The first `size` bytes of a longer content, if the start of its stream holds them. No checksum covers them. */
  inflateStart(packed: Uint8Array, size: number): Uint8Array | undefined;
}

interface Exports {
  HEAP: WebAssembly.Global;
  inflate(input: number, inputEnd: number, output: number, outputEnd: number): number;
  inflateStart: Exports['inflate'];
  crc32(start: number, end: number): number;
}

/** The kernel reads and writes this far past its buffers. */
const SLACK_BYTES = 1024;

/** Undefined where WebAssembly cannot run. */
export async function loadInflateKernel(): Promise<InflateKernel | undefined> {
  const kernel = await startKernel<Exports>(wasm, 2);
  if (!kernel) return undefined;
  const { memory, exports } = kernel;
  const input: number = exports.HEAP.value;

  /** Copies `packed` to `input`, and gives the address of room for `size` bytes after it. */
  function place(packed: Uint8Array, size: number): number {
    const output = input + packed.length + SLACK_BYTES;
    const lacking = output + size + SLACK_BYTES - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    new Uint8Array(memory.buffer).set(packed, input);
    return output;
  }

  return {
    inflate(packed, { size, crc, isStored }) {
      const output = place(packed, isStored ? 0 : size);
      const start = isStored ? input : output;
      const isWhole = isStored
        ? size === packed.length
        : exports.inflate(input, input + packed.length, start, start + size);
      const isSound = isWhole && exports.crc32(start, start + size) >>> 0 === crc;
      return isSound ? new Uint8Array(memory.buffer, start, size) : undefined;
    },
    inflateStart(packed, size) {
      const output = place(packed, size);
      const isFilled = exports.inflateStart(input, input + packed.length, output, output + size);
      return isFilled ? new Uint8Array(memory.buffer, output, size) : undefined;
    },
  };
}
