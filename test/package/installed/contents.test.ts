import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { node, PACKAGE, ROOT } from './apps.js';
import { CHECKOUT, run } from './run.js';

const tool = (name: string, ...args: string[]) => run(ROOT, join(ROOT, 'node_modules/.bin', name), ...args);

test('publint has nothing to say', async () => {
  expect(await tool('publint', inject('tarball'), '--strict')).toContain('All good');
});

// The package is ES modules only, so this profile leaves out require() and TypeScript's node10.
test('attw finds no problem', async () => {
  expect(await tool('attw', inject('tarball'), '--profile', 'esm-only', '--no-definitely-typed')).toContain('bundler');
});

const CONSUMER = `
import * as core from 'skiagram';
import * as conventions from 'skiagram/conventions';
import * as lab from 'skiagram/lab';
import 'skiagram/element';
export * as radiotherapy from 'skiagram/radiotherapy';
export * as register from 'skiagram/register';

const viewer = document.createElement('drr-viewer');
viewer.volume = await lab.sheppLogan(16);
viewer.addEventListener('drr-render', ({ detail }) => conventions.toPlastimatch(detail.geometry));
// @ts-expect-error -- Types that failed to resolve would allow this.
await core.createProjector(await core.loadVolume('ct.zip'), { backend: 'abacus' });
`;

test.each([
  ['bundler', 'esnext'],
  ['nodenext', 'nodenext'],
])('the types compile under %s, with no React, Vue, @types or skipLibCheck', async (moduleResolution, module) => {
  const compilerOptions = { module, moduleResolution, target: 'es2022', types: [], strict: true, noEmit: true };
  const config = JSON.stringify({ compilerOptions, files: ['main.ts'] });
  // Outside the hosts' folder, where React and Vue could be found.
  const app = mkdtempSync(join(tmpdir(), 'skiagram-types-'));
  onTestFinished(() => rmSync(app, { recursive: true }));
  cpSync(join(ROOT, 'app'), app, { recursive: true, verbatimSymlinks: true });
  writeFileSync(join(app, 'main.ts'), CONSUMER);
  writeFileSync(join(app, 'tsconfig.json'), config);
  expect(await node(app, join(CHECKOUT, 'node_modules/typescript/bin/tsc'))).toBe('');
});

test('no file names the folder that it was built in', () => {
  const files = readdirSync(PACKAGE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(files.length).toBeGreaterThan(20);
  const telling = files.filter(({ parentPath, name }) => {
    const text = readFileSync(join(parentPath, name), 'latin1');
    return text.includes(`${CHECKOUT}/`) || (text.includes('//#region') && !name.endsWith('.map'));
  });
  expect(telling.map(({ name }) => name)).toEqual([]);
});

test.each(['dist', 'dist/site'])('%s has the licence of all that is bundled, in workers and wasm too', (folder) => {
  const text = readFileSync(join(PACKAGE, folder, 'LICENSES.txt'), 'utf8');
  // A licence's own text may have headings too.
  const titles = [...text.matchAll(/^(\S+)(?: .*\))?\n=+\n/gm)].map(([, name]) => name.replace('@cornerstonejs/', ''));
  const expected = `Skiagram codec-charls codec-openjpeg codec-openjph jpeg-lossless-decoder-js dicom-parser fflate
    gl-matrix lil-gui twgl.js CharLS OpenJPEG OpenJPH Emscripten musl geotiff @petamoriken/float16 pako xml-utils
    clipper2-ts fast-png iobuffer jpeg-js jpgjs gifenc mediabunny ${folder === 'dist' ? '' : 'uplot'}`;
  expect(titles.sort()).toEqual(expected.trim().split(/\s+/).sort());
});
