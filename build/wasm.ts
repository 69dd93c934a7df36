import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';
import { NO_MAP } from './source-maps.ts';

const QUERY = '?wasm';
const FLAGS = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--importMemory'];
const CACHE = join(import.meta.dirname, '../node_modules/.cache/wasm');

/** The files that a module is made from. For WebAssembly that is its entry's whole folder. */
export function sourcesOf(id: string): string[] {
  return id.endsWith(QUERY) ? readdirSync(dirname(id)).map((name) => join(dirname(id), name)) : [id];
}

/** The compiler takes seconds to start, so its output is kept for as long as `inputs` stay the same. */
async function compile(entry: string, inputs: string[]): Promise<Buffer> {
  const hash = createHash('sha256').update(entry + FLAGS.join());
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/package.json');
  for (const input of [...inputs, compiler]) hash.update(readFileSync(input));
  const path = join(CACHE, `${hash.digest('hex').slice(0, 12)}.wasm`);
  if (!existsSync(path)) {
    const { main } = await import('assemblyscript/asc');
    // Parallel processes, and the workers of one build, write the same path, hence the rename.
    const draft = `${path}.${randomUUID()}.wasm`;
    mkdirSync(CACHE, { recursive: true });
    const { error, stderr } = await main([entry, ...FLAGS, '--outFile', draft]);
    if (error) throw new Error(`${entry} did not compile:\n${stderr}`);
    renameSync(draft, path);
  }
  return readFileSync(path);
}

/** Makes `import bytes from './x.ts?wasm'` give the WebAssembly of an AssemblyScript file. */
export function wasm(): Plugin {
  return {
    name: 'skiagram:wasm',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(QUERY)) return undefined;
      const base64 = (await compile(id.slice(0, -QUERY.length), sourcesOf(id))).toString('base64');
      return { code: `export default Uint8Array.from(atob("${base64}"), (c) => c.charCodeAt(0));`, map: NO_MAP };
    },
  };
}
