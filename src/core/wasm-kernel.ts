import { mayCompileWasm } from './wasm-policy.js';

export const PAGE_BYTES = 2 ** 16;

export interface WasmKernel<Exports> {
  memory: WebAssembly.Memory;
  exports: Exports;
}

/**
 * Starts a `?wasm` import with a memory of its own. Undefined in a browser without WebAssembly SIMD, and under a policy
 * that forbids it.
 */
export async function startKernel<Exports>(
  wasm: BufferSource,
  pages: number,
): Promise<WasmKernel<Exports> | undefined> {
  try {
    if (!(await mayCompileWasm())) return undefined;
    const memory = new WebAssembly.Memory({ initial: pages });
    const { instance } = await WebAssembly.instantiate(wasm, { env: { memory } });
    return { memory, exports: instance.exports as Exports };
  } catch {
    return undefined;
  }
}
