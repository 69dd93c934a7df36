// wasm/radiograph/pixel-loops.ts, with the copies to and from its memory. Those cost far less than the loops save, and
// leave each image an array of its own, which is freed with its picture.
import wasm from '../../../wasm/radiograph/pixel-loops.ts?wasm';
import { PAGE_BYTES, startKernel } from '../../core/wasm-kernel.js';
import { PLAIN_LOOPS, type PixelLoops } from './pixel-loops.js';

type Argument = Float32Array | number | boolean;
type Exports = Record<keyof PixelLoops, (...values: number[]) => void> & { HEAP: WebAssembly.Global };

/** The loops read and write this far past an array. */
const SLACK_BYTES = 64;
/** For the rows that the loops work in, at the width of the widest picture. */
const SPARE_BYTES = 2 ** 19;
/** A memory cannot shrink, so a picture that needs more than this gets the plain loops. */
const MAX_BYTES = 2 ** 26;

/** The plain loops where WebAssembly cannot run. */
export async function loadPixelLoops(): Promise<PixelLoops> {
  const kernel = await startKernel<Exports>(wasm, 1);
  if (!kernel) return PLAIN_LOOPS;
  const { memory, exports } = kernel;

  function hasRoom(bytes: number): boolean {
    const lacking = bytes - memory.buffer.byteLength;
    try {
      if (lacking > 0 && bytes <= MAX_BYTES) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    } catch {
      // The browser has no memory to give.
    }
    return bytes <= memory.buffer.byteLength;
  }

  function run(name: keyof PixelLoops, values: Argument[]): void {
    let spare = 16 * Math.ceil(exports.HEAP.value / 16);
    const numbers = values.map((value) => {
      if (!(value instanceof Float32Array)) return Number(value);
      const address = spare;
      spare += 16 * Math.ceil(value.byteLength / 16) + SLACK_BYTES;
      return address;
    });
    if (!hasRoom(spare + SPARE_BYTES)) return Reflect.apply(PLAIN_LOOPS[name], undefined, values);
    const floats = new Float32Array(memory.buffer);
    values.forEach((value, k) => k > 0 && value instanceof Float32Array && floats.set(value, numbers[k] / 4));
    exports[name](...numbers, spare);
    const output = values[0] as Float32Array;
    output.set(floats.subarray(numbers[0] / 4, numbers[0] / 4 + output.length));
  }

  return {
    attenuate: (...values) => run('attenuate', values),
    reduce: (...values) => run('reduce', values),
    boost: (...values) => run('boost', values),
    display: (...values) => run('display', values),
  };
}
