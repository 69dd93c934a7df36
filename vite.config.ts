import { existsSync } from 'node:fs';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { glsl } from './build/glsl.ts';
import { standalone } from './build/standalone.ts';

const present = (entries: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

// Both builds keep their scripts in one flat folder: see build/standalone.ts.
const library: ViteUserConfig['build'] = {
  target: 'es2022',
  copyPublicDir: false,
  lib: {
    formats: ['es'],
    entry: present({
      skiagram: 'src/index.ts',
      conventions: 'src/conventions.ts',
      element: 'src/element.ts',
      lab: 'src/lab/index.ts',
      cli: 'src/cli/main.ts',
    }),
  },
  rolldownOptions: { external: [/^node:/] },
};

const site: ViteUserConfig['build'] = {
  target: 'es2022',
  outDir: 'dist/site',
  assetsDir: '',
  rolldownOptions: { input: present({ index: 'index.html', lab: 'lab.html' }) },
};

export default defineConfig(({ mode }) => ({
  base: './',
  plugins: [glsl(), standalone()],
  // Everything else is an ES module already; discovery would reload the page in the middle of a load.
  optimizeDeps: { noDiscovery: true, include: ['dicom-parser'] },
  build: mode === 'library' ? library : site,
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
