import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { expectPhantom, expectProbe, GEOMETRY, newApp, node, PACKAGE, ROOT } from './apps.js';
import { CHECKOUT, npm, run } from './run.js';

const evaluate = async (code: string) => JSON.parse(await node(newApp(), '--input-type=module', '--eval', code));
const npx = (app: string, ...args: string[]) => run(app, 'npx', '--no', '--', 'skiagram', ...args);

test('importing every entry adds no global, and lets Node exit', async () => {
  const added = await evaluate(`
    const before = Reflect.ownKeys(globalThis);
    for (const entry of ['', '/element', '/conventions', '/lab', '/register', '/radiotherapy']) await import('skiagram' + entry);
    console.log(JSON.stringify(Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)).map(String)));`);
  expect(added).toEqual([]);
});

test('a JPEG-LS series loads, projects and becomes a radiograph', async () => {
  const found = await evaluate(`
    import { readFileSync } from 'node:fs';
    import './probe.js';
    const input = { scan: readFileSync('ct.zip'), geometry: ${JSON.stringify(GEOMETRY)}, backends: ['auto'] };
    console.log(JSON.stringify(await probe(input)));`);
  expectProbe(found, ['cpu']);
});

test('the example runs', async () => {
  expect(await node(newApp('node'), 'main.js')).toMatch(/^The central ray crosses [1-9]\d+\.\d mm of water/);
});

test('npx runs the command', async () => {
  const app = newApp();
  expect(await npx(app, '--version')).toContain(manifest.version);
  await npx(app, 'render', 'ct.zip', '--geometry', 'geometry.json', '--keep-table', '--output', 'out.raw');
  expectPhantom([...new Float32Array(new Uint8Array(readFileSync(join(app, 'out.raw'))).buffer)]);
});

// This installs the last commit, not the working tree.
test.skipIf(!existsSync(join(CHECKOUT, '.git')))('a git URL installs, built', { timeout: 600_000 }, async () => {
  const app = join(ROOT, 'from-git');
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
  const commit = (await run(CHECKOUT, 'git', 'rev-parse', 'HEAD')).trim();
  await npm(app, 'install', `git+${pathToFileURL(CHECKOUT)}#${commit}`);

  const dist = join(app, 'node_modules/skiagram/dist');
  const unhashed = (folder: string) => readdirSync(folder).filter((name) => !/-[\w-]{8}\.js$/.test(name));
  expect(unhashed(dist)).toEqual(unhashed(join(PACKAGE, 'dist')));
  expect(existsSync(join(dist, 'types/index.d.ts'))).toBe(true);
  expect(await npx(app, 'info', join(CHECKOUT, 'test/fixtures/package/ct.zip'))).toContain('21');
});
