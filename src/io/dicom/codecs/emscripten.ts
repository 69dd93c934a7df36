// The three WebAssembly codecs of the Cornerstone project have one interface.
import { network, reasonOf } from '../../errors.js';
import type { Decode } from './codec.js';

interface Decoder {
  getEncodedBuffer(length: number): Uint8Array;
  decode(): void;
  getDecodedBuffer(): Uint8Array;
  getLastErrorMessage?(): string;
  delete(): void;
}

type Module = Record<string, new () => Decoder>;
export type ModuleFactory = (options: object) => Promise<Module>;

async function readWasm(url: string): Promise<ArrayBuffer | Uint8Array> {
  const fs = url.startsWith('file:') && globalThis.process?.getBuiltinModule?.('node:fs');
  if (fs) return fs.readFileSync(new URL(url));
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.arrayBuffer();
}

async function instantiate(factory: ModuleFactory, url: string): Promise<Module> {
  // In Node the glue would call require(), which a module lacks; it does not if it takes this thread for Electron's.
  if (globalThis.process) Object.assign(globalThis.process, { type: 'renderer' });
  const quiet = (): void => undefined;
  try {
    return await factory({ wasmBinary: await readWasm(url), print: quiet, printErr: quiet });
  } catch (error) {
    const remedy = "Check that it is served, and that the Content-Security-Policy allows 'wasm-unsafe-eval'.";
    throw network(url, `did not load (${reasonOf(error)})`, remedy);
  }
}

export function wasmDecoder(factory: ModuleFactory, className: string): Decode {
  let module: Promise<Module> | undefined;
  return async ({ frame, wasm }) => {
    // A decoder of its own for each frame: one that fails keeps the pixels of the frame before.
    const decoder = new (await (module ??= instantiate(factory, wasm!)))[className]();
    try {
      decoder.getEncodedBuffer(frame.length).set(frame);
      decoder.decode();
      const failure = decoder.getLastErrorMessage?.();
      if (failure) throw new Error(failure);
      return new Uint8Array(decoder.getDecodedBuffer());
    } catch (error) {
      // A C++ exception arrives as a bare pointer.
      throw error instanceof Error ? error : new Error('the decoder refuses them');
    } finally {
      decoder.delete();
    }
  };
}
