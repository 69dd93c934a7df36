// The kernels of wasm/projector/, which read bricks that lie in their memory.
import bytes from '../../../wasm/projector/joseph.ts?wasm';
import { mayCompileWasm } from '../../core/wasm-policy.js';

export interface Simd {
  memory: WebAssembly.Memory;
  SUMS: WebAssembly.Global;
  HEAP: WebAssembly.Global;
  begin(texelBytes: number, isSpline: boolean, knee: number): void;
  addRun(
    pixel: number,
    weight: number,
    plane: number,
    count: number,
    strideM: number,
    strideA: number,
    strideB: number,
    u: number,
    v: number,
    du: number,
    dv: number,
  ): void;
  flush(): void;
  addFan(...values: number[]): void;
  TABLE_BYTES: WebAssembly.Global;
  TEXELS_PER_SUM: WebAssembly.Global;
  addSlices(...values: number[]): void;
  LINE: WebAssembly.Global;
  warpRow(
    row: number,
    count: number,
    channels: number,
    image: number,
    width: number,
    height: number,
    factor: number,
  ): void;
  scatterPlane(
    from: number,
    perZ: number,
    to: number,
    perX: number,
    width: number,
    depth: number,
    offset: number,
  ): void;
}

/** Undefined in a browser without WebAssembly SIMD, and under a policy that forbids it. */
export async function compileSimd(): Promise<WebAssembly.Module | undefined> {
  try {
    return (await mayCompileWasm()) ? await WebAssembly.compile(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** The kernel with a new memory of one page. Throws a `RangeError` if the browser has none to give. */
export function startSimd(module: WebAssembly.Module): Simd {
  const env = { memory: new WebAssembly.Memory({ initial: 1 }) };
  return new WebAssembly.Instance(module, { env }).exports as unknown as Simd;
}
