import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { NO_MAP } from './source-maps.ts';

/** A shader's text with each `#include "file"` filled in once, and without comments. `seen` collects the files read. */
export function readShader(path: string, seen = new Set<string>()): string {
  if (seen.has(path)) return '';
  seen.add(path);
  return readFileSync(path, 'utf8')
    .replace(/\/\*[^]*?\*\/|\/\/.*/g, '')
    .replace(/^#include "(.+)"/gm, (_, name: string) => readShader(resolve(dirname(path), name), seen))
    .replace(/\s*\n\s*/g, '\n');
}

/** Makes `import source from './x.glsl'` give the shader's text. */
export function glsl(): Plugin {
  return {
    name: 'skiagram:glsl',
    enforce: 'pre',
    load(id) {
      const path = id.split('?')[0];
      if (!path.endsWith('.glsl')) return undefined;
      const files = new Set<string>();
      const source = readShader(path, files);
      for (const file of files) this.addWatchFile(file);
      return { code: `export default ${JSON.stringify(source)};`, map: NO_MAP };
    },
  };
}
