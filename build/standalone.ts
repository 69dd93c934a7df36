// Files that the library loads by URL at run time: workers, codecs and their WebAssembly.
//   import url from './load-worker.ts?standalone'   the module, bundled with all it imports into one file
//   import url from 'codec/decoder.wasm?standalone' the file as it is
// In a build the URL reads `new URL('./name', import.meta.url)`, which a host's bundler follows and copies. That copy
// is all the host makes, so a standalone file cannot import another: its caller passes it the other's URL.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin, type ResolvedConfig, type Rolldown } from 'vite';
import { trimGeotiff } from './geotiff.ts';
import { editChunk, NO_MAP } from './source-maps.ts';
import { sourcesOf, wasm } from './wasm.ts';

const QUERY = '?standalone';
const PREFIX = '\0standalone:';
// vite-node goes by the ending to tell that a module is for Node, and that it is not one to load from disk.
const SUFFIX = '.url.ts';
const ROUTE = '/@standalone/';
const PLACEHOLDER = /__STANDALONE__\(["'`]([^"'`]+)["'`]\)/g;

interface Standalone {
  name: string;
  source: Uint8Array | string;
  inputs: string[];
  map?: string;
}

const nameOf = (path: string): string => basename(path).replace(/\.ts$/, '.js');

async function bundle(path: string, config: ResolvedConfig): Promise<Standalone> {
  const name = nameOf(path);
  const isBuild = config.command === 'build';
  if (!/\.[jt]s$/.test(path)) return { name, source: readFileSync(path), inputs: [path] };
  const result = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [wasm(), trimGeotiff()],
    build: {
      write: false,
      sourcemap: isBuild && config.build.sourcemap ? 'hidden' : false,
      target: 'es2022',
      lib: { entry: path, formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false, minify: isBuild } },
    },
  });
  const [chunk] = (result as Rolldown.RolldownOutput[])[0].output;
  const inputs = chunk.moduleIds.filter((id) => isAbsolute(id)).flatMap(sourcesOf);
  if (!chunk.map) return { name, source: chunk.code, inputs };
  const map = JSON.stringify({ ...JSON.parse(chunk.map.toString()), file: name });
  return { name, source: `${chunk.code.trimEnd()}\n//# sourceMappingURL=${name}.map\n`, inputs, map };
}

/** Writes the file where Node can run it. Parallel test processes write the same path, hence the rename. */
function cache({ name, source }: Standalone, folder: string): string {
  const hash = createHash('sha256').update(source).digest('hex').slice(0, 12);
  const path = join(folder, `${hash}-${name.replace(/\.js$/, '.mjs')}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${path}.${process.pid}`, source);
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

export function standalone(): Plugin {
  let config: ResolvedConfig;
  const served = new Map<string, Standalone>();
  const pathsByName = new Map<string, string>();

  /** All files share one folder, where one would silently replace another. Some file systems ignore case. */
  function claimName(path: string): void {
    const name = nameOf(path).toLowerCase();
    const other = pathsByName.get(name) ?? path;
    if (other !== path && existsSync(other)) throw new Error(`${other} and ${path} would both be ${name}. Rename one.`);
    pathsByName.set(name, path);
  }

  return {
    name: 'skiagram:standalone',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    async resolveId(id, importer) {
      if (id.startsWith(PREFIX)) return id;
      if (!id.endsWith(QUERY)) return undefined;
      const file = await this.resolve(id.slice(0, -QUERY.length), importer);
      return file ? PREFIX + file.id.split('?')[0] + SUFFIX : undefined;
    },
    async load(id, options) {
      if (!id.startsWith(PREFIX)) return undefined;
      const path = id.slice(PREFIX.length, -SUFFIX.length);
      claimName(path);
      const file = await bundle(path, config);
      for (const input of file.inputs) this.addWatchFile(input);
      if (config.command === 'build') {
        this.emitFile({ type: 'asset', fileName: file.name, source: file.source });
        if (file.map) this.emitFile({ type: 'asset', fileName: `${file.name}.map`, source: file.map });
        const code = `import { locate } from '/src/core/locate.ts';
          export default /* @__PURE__ */ locate(/* @__PURE__ */ __STANDALONE__(${JSON.stringify(file.name)}));`;
        return { code, map: NO_MAP, meta: { inputs: file.inputs } };
      }
      if (options?.ssr) {
        const cached = cache(file, join(config.root, 'node_modules/.cache/standalone'));
        return `export default ${JSON.stringify(pathToFileURL(cached).href)};`;
      }
      served.set(file.name, file);
      return `export default location.origin + ${JSON.stringify(ROUTE + file.name)};`;
    },
    // Written last: earlier, Vite would take the URL for an asset of its own, and the minifier would respell it.
    generateBundle(_, files) {
      // A host's Vite makes a small file a data: URL, which a Content-Security-Policy refuses as a worker.
      const query = config.build.lib ? '?no-inline' : '';
      for (const chunk of Object.values(files)) {
        if (chunk.type !== 'chunk') continue;
        editChunk(chunk, files, (code) =>
          code
            .replace(PLACEHOLDER, `new URL("./$1${query}", import.meta.url)`)
            // An import() of such a URL is for the browser, whichever bundler the host has.
            .replace(
              /\bimport\((?:\s*\/\*.*?\*\/\s*)?(?=[\w$])/g,
              'import(/* @vite-ignore *//* webpackIgnore: true */',
            ),
        );
      }
    },
    configureServer(server) {
      server.middlewares.use(ROUTE, (request, response, next) => {
        const file = served.get(basename(request.url ?? '').split('?')[0]);
        if (!file) return next();
        response.setHeader('content-type', file.name.endsWith('.wasm') ? 'application/wasm' : 'text/javascript');
        response.end(file.source);
      });
    },
  };
}
