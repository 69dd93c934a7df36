// Builds the site's service worker, and writes the list of the release's files in front of it.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import type { Release } from '../src/app/service-worker.ts';

const WORKER = 'service-worker.js';
/** Whoever builds the site may have put a scan into public/, beside these. */
const PUBLIC_FILE = /^icon.*\.(svg|png)$|\.(js|webmanifest)$/;

const sha256 = (content: Buffer | string, encoding: 'base64' | 'hex'): string =>
  createHash('sha256').update(content).digest(encoding);

export function offline(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'skiagram:offline',
    apply: ({ build }, { command }) => command === 'build' && !build?.lib,
    configResolved: (resolved) => void (config = resolved),
    buildStart() {
      this.emitFile({ type: 'chunk', id: join(config.root, 'src/app/service-worker.ts'), fileName: WORKER });
    },
    // From the disk, where the files are as they will be served.
    writeBundle({ dir }, bundle) {
      const read = (name: string): Buffer => readFileSync(join(dir!, name));
      const built = Object.keys(bundle).filter((name) => name !== WORKER && !name.endsWith('.map'));
      const names = [...built, ...readdirSync(config.publicDir).filter((name) => PUBLIC_FILE.test(name))].sort();
      const describe = (name: string): Release['files'][string] =>
        name.endsWith('.html')
          ? { scripts: built.filter((script) => script.endsWith('.js') && read(name).includes(script)) }
          : { integrity: `sha256-${sha256(read(name), 'base64')}` };
      const release: Release = {
        version: sha256(Buffer.concat([...names, WORKER].map(read)), 'hex').slice(0, 16),
        files: Object.fromEntries(names.map((name) => [name, describe(name)])),
      };
      writeFileSync(join(dir!, WORKER), `const RELEASE = ${JSON.stringify(release)};${read(WORKER)}`);
    },
  };
}
