// Sizes are gzipped, file by file, before anything that import() loads. A kB is 1000 bytes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { newApp, node, PACKAGE, TOOLS } from './apps.js';

const PROJECT = `
import { cArm, createProjector, createVolume } from 'skiagram';
globalThis.project = async (init, arm) => (await createProjector(createVolume(init))).project(cArm(arm));`;

/** A script and all that it imports statically. */
function eager(folder: string, entry: string) {
  const names = new Set([entry]);
  const texts: string[] = [];
  for (const name of names) {
    texts.push(readFileSync(join(folder, name), 'utf8'));
    for (const [, next] of texts.at(-1)!.matchAll(/\b(?:from|import)\s*["']\.\/([^"']+)/g)) names.add(next);
  }
  return { code: texts.join('\n'), kB: texts.reduce((sum, text) => sum + gzipSync(text).length, 0) / 1000 };
}

async function bundle(bundler: string, code: string) {
  const app = newApp(undefined, { 'main.js': code, 'index.html': '<script type="module" src="main.js"></script>' });
  const isWebpack = bundler === 'webpack';
  await node(app, TOOLS[bundler], ...(isWebpack ? ['./main.js', '--mode', 'production'] : ['build']));
  const folder = join(app, isWebpack ? 'dist' : 'dist/assets');
  const files = readdirSync(folder);
  return {
    files,
    ...eager(
      folder,
      files.find((name) => /^(main|index)\b/.test(name))!,
    ),
  };
}

function expectUnder(budget: number, { kB }: { kB: number }) {
  console.log(`${expect.getState().currentTestName}: ${kB.toFixed(1)} kB`);
  expect(kB).toBeLessThan(budget);
}

describe('a plain page', () => {
  test('projects from memory', () => expectUnder(40, eager(join(PACKAGE, 'dist'), 'skiagram.js')));
  test('has the element', () => expectUnder(90, eager(join(PACKAGE, 'dist'), 'element.js')));
});

describe.each(['Vite 8', 'webpack'])('%s', (bundler) => {
  test('projects from memory', async () => expectUnder(40, await bundle(bundler, PROJECT)));

  test('has the element', async () => {
    const built = await bundle(bundler, "import 'skiagram/element';");
    expect(built.code).toContain('customElements.define');
    expectUnder(90, built);
  });

  test('takes projectPoint alone, with no worker', async () => {
    const built = await bundle(bundler, "import { projectPoint } from 'skiagram'; globalThis.f = projectPoint;");
    expect(built.code).not.toMatch(/worker|new URL|import\(/i);
    // Vite copies each file that a module names before it shakes the module away. Nothing refers to those copies.
    if (bundler === 'webpack') expect(built.files).toEqual(['main.js']);
    expectUnder(5, built);
  });
});
