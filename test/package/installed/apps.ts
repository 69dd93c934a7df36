import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { CHECKOUT, run } from './run.js';

export const FIXTURES = join(CHECKOUT, 'test/fixtures/package');

export const ROOT: string = inject('root');
export const PACKAGE = join(ROOT, 'app/node_modules/skiagram');
export const GEOMETRY = JSON.parse(readFileSync(join(FIXTURES, 'geometry.json'), 'utf8'));

export const TOOLS = {
  'Vite 8': join(ROOT, 'node_modules/vite/bin/vite.js'),
  'Vite 7': join(ROOT, 'node_modules/vite-7/bin/vite.js'),
  webpack: join(ROOT, 'node_modules/webpack/bin/webpack.js'),
};

export const node = (cwd: string, ...args: string[]) => run(cwd, process.execPath, ...args);

/** A new project with the package installed, the scans, probe.js, one of examples/ and these files. */
export function newApp(example?: string, files: Record<string, string> = {}) {
  const app = mkdtempSync(join(ROOT, 'app-'));
  cpSync(join(ROOT, 'app'), app, { recursive: true, verbatimSymlinks: true });
  for (const folder of ['.', 'public']) cpSync(FIXTURES, join(app, folder), { recursive: true });
  cpSync(join(import.meta.dirname, 'probe.js'), join(app, 'probe.js'));
  if (example) cpSync(join(CHECKOUT, 'examples', example), app, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(app, name), text);
  return app;
}

export function edit(path: string, change: (text: string) => string) {
  writeFileSync(path, change(readFileSync(path, 'utf8')));
}

/** Holds line integrals to those of the fixture, within 0.2% of their peak. */
export function expectPhantom(data: number[]) {
  const expected = new Float32Array(new Uint8Array(readFileSync(join(FIXTURES, 'expected.f32'))).buffer);
  expect(data).toHaveLength(expected.length);
  const worst = Math.max(...data.map((value, i) => Math.abs(value - expected[i])));
  expect(worst / Math.max(...expected)).toBeLessThan(0.002);
}

/** Checks what probe.js found. */
export function expectProbe(found, backends: string[]) {
  expect(found.views.map((view) => view.backend)).toEqual(backends);
  for (const { integrals, greys } of found.views) {
    expectPhantom(integrals);
    expect(greys).toBeGreaterThan(50);
  }
  expect(found).toMatchObject({ phantom: [16, 16, 16], keepsGrid: true, xray: 'invalid-geometry' });
}
