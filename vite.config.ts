import { availableParallelism } from 'node:os';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { CHUNK_GROUPS } from './build/chunks.ts';
import { executable } from './build/executable.ts';
import { glsl } from './build/glsl.ts';
import { licenses } from './build/licenses.ts';
import { offline } from './build/offline.ts';
import { standalone } from './build/standalone.ts';
import { strings } from './build/strings/plugin.ts';
import { wasm } from './build/wasm.ts';

// Both builds keep their scripts in one flat folder: see build/standalone.ts.
const library: ViteUserConfig['build'] = {
  target: 'es2022',
  copyPublicDir: false,
  sourcemap: true,
  lib: {
    formats: ['es'],
    entry: {
      skiagram: 'src/index.ts',
      conventions: 'src/conventions.ts',
      element: 'src/element.ts',
      lab: 'src/lab/index.ts',
      radiotherapy: 'src/radiotherapy.ts',
      register: 'src/register.ts',
      cli: 'src/cli/main.ts',
    },
  },
  rolldownOptions: {
    external: [/^node:/],
    // A plain page loads these files as they are. A host's bundler needs the PURE annotations to shake them.
    output: {
      minify: true,
      comments: { annotation: true, jsdoc: false, legal: false },
      codeSplitting: { groups: CHUNK_GROUPS },
    },
  },
};

const site: ViteUserConfig['build'] = {
  target: 'es2022',
  outDir: 'dist/site',
  assetsDir: '',
  rolldownOptions: { input: { index: 'index.html', lab: 'lab.html' } },
};

const sourceTests: ViteUserConfig['test'] = {
  include: ['test/**/*.test.ts'],
  exclude: ['test/package/installed/**'],
  globalSetup: 'test/support/shared-server.ts',
  // Vitest would leave one core free, which of two is half.
  maxWorkers: Math.max(2, availableParallelism() - 1),
};

// These install from the network, and need a build.
const packageTests: ViteUserConfig['test'] = {
  include: ['test/package/installed/*.test.ts'],
  globalSetup: 'test/package/installed/install.ts',
  // Much of their time goes in waiting for npm.
  maxWorkers: 2,
};

export default defineConfig(({ mode }) => ({
  base: './',
  plugins: [glsl(), wasm(), standalone(), licenses(), strings(), executable(), offline()],
  // Everything else is an ES module already; discovery would reload the page in the middle of a load.
  optimizeDeps: { noDiscovery: true, include: ['dicom-parser'] },
  build: mode === 'library' ? library : site,
  test: { ...(mode === 'package' ? packageTests : sourceTests), testTimeout: 180_000, hookTimeout: 180_000 },
}));
