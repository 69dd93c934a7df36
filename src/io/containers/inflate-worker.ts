// Inflates whole zip entries, with wasm/io/inflate.ts.
import wasm from '../../../wasm/io/inflate.ts?wasm';
import { mayCompileWasm } from '../../core/wasm-policy.js';
import { serve, type TaskContext } from '../../core/worker-server.js';

export interface PackedEntry {
  size: number;
  packedSize: number;
  crc: number;
  isStored: boolean;
}

interface Kernel {
  HEAP: WebAssembly.Global;
  inflate(input: number, inputEnd: number, output: number, outputEnd: number): number;
  crc32(start: number, end: number): number;
}

/** The kernel reads and writes this far past its buffers. */
const SLACK_BYTES = 1024;
const PAGE_BYTES = 2 ** 16;

async function loadKernel(): Promise<[Kernel, WebAssembly.Memory] | undefined> {
  if (!(await mayCompileWasm())) return undefined;
  const memory = new WebAssembly.Memory({ initial: 2 });
  const { instance } = await WebAssembly.instantiate(wasm, { env: { memory } });
  return [instance.exports as unknown as Kernel, memory];
}

const loading = loadKernel().catch(() => undefined);

const tasks = {
  isReady: async (): Promise<boolean> => Boolean(await loading),

  /** Replaces the packed bytes at the start of `buffer` by the entry's content, if that is sound. */
  async inflate({ buffer, size, packedSize, crc, isStored }: PackedEntry & { buffer: ArrayBuffer }, task: TaskContext) {
    const [kernel, memory] = (await loading)!;
    const input: number = kernel.HEAP.value;
    const output = isStored ? input : input + packedSize + SLACK_BYTES;
    const lacking = output + buffer.byteLength + SLACK_BYTES - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    const heap = new Uint8Array(memory.buffer);
    heap.set(new Uint8Array(buffer, 0, packedSize), input);
    const isWhole = isStored ? size === packedSize : kernel.inflate(input, input + packedSize, output, output + size);
    const isSound = Boolean(isWhole) && kernel.crc32(output, output + size) >>> 0 === crc;
    if (isSound && !isStored) new Uint8Array(buffer).set(heap.subarray(output, output + size));
    task.transfer(buffer);
    return { buffer, isSound };
  },
};

export type InflateTasks = typeof tasks;

serve(tasks);
