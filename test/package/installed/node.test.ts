import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../../package.json';
import { cross, length, subtract, type Vec3 } from '../../../src/core/vec.js';
import { expectPhantom, expectProbe, FIXTURES, GEOMETRY, newApp, node, PACKAGE, ROOT } from './apps.js';
import { CHECKOUT, npm, run } from './run.js';

const evaluate = async (code: string, app = newApp()) =>
  JSON.parse(await node(app, '--input-type=module', '--eval', code));
const npx = (app: string, ...args: string[]) => run(app, 'npx', '--no', '--', 'skiagram', ...args);

const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => path.replace('.', 'skiagram'));

/** Importing adds no global, and lets Node exit. */
async function expectImports(app: string) {
  const added = await evaluate(
    `const before = Reflect.ownKeys(globalThis);
    for (const entry of ${JSON.stringify(ENTRIES)}) await import(entry);
    console.log(JSON.stringify(Reflect.ownKeys(globalThis).filter((key) => !before.includes(key)).map(String)));`,
    app,
  );
  expect(added).toEqual([]);
}

/** `render` gives the known integrals. From 3 mm and 2 mm off, `register` finds the scan where those were made. */
async function expectCommands(app: string) {
  const scan = ['ct.zip', '--geometry', 'geometry.json', '--keep-table'];
  await npx(app, 'render', ...scan, '--output', 'out.raw');
  expectPhantom([...new Float32Array(new Uint8Array(readFileSync(join(app, 'out.raw'))).buffer)]);

  const start = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 0, -2, 1];
  writeFileSync(join(app, 'start.json'), JSON.stringify(start));
  await npx(app, 'render', ...scan, '--output', 'xray.png');
  await npx(app, 'register', ...scan, '--image', 'xray.png', '--start', 'start.json', '--output', 'pose.json');
  const { pose } = JSON.parse(readFileSync(join(app, 'pose.json'), 'utf8'));
  const middle: Vec3 = [17, -125, -352];
  const moved = [0, 1, 2].map((i) => middle.reduce((sum, mm, j) => sum + mm * pose[4 * j + i], pose[12 + i]));
  // One view says little of depth, so the miss is measured across the ray.
  const ray = subtract(middle, GEOMETRY.source);
  expect(length(cross(subtract(moved as Vec3, middle), ray)) / length(ray)).toBeLessThan(0.5);
}

test('from the tarball, every entry imports, and render and register run', async () => {
  const app = newApp();
  await expectImports(app);
  expect(await npx(app, '--version')).toContain(manifest.version);
  await expectCommands(app);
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

// This installs the last commit, not the working tree.
test.skipIf(!existsSync(join(CHECKOUT, '.git')))('the same from a git URL', { timeout: 600_000 }, async () => {
  const app = join(ROOT, 'from-git');
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }');
  const commit = (await run(CHECKOUT, 'git', 'rev-parse', 'HEAD')).trim();
  await npm(app, 'install', `git+${pathToFileURL(CHECKOUT)}#${commit}`);

  const dist = join(app, 'node_modules/skiagram/dist');
  const unhashed = (folder: string) => readdirSync(folder).filter((name) => !/-[\w-]{8}\.js(\.map)?$/.test(name));
  expect(unhashed(dist)).toEqual(unhashed(join(PACKAGE, 'dist')));
  expect(existsSync(join(dist, 'types/index.d.ts'))).toBe(true);
  cpSync(FIXTURES, app, { recursive: true });
  await expectImports(app);
  await expectCommands(app);
});
