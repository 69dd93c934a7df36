import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { standalone } from '../../build/standalone.js';

/** Builds an entry that starts these workers. */
function buildWith(...workers: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'skiagram-workers-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ['a', 'b']) mkdirSync(join(folder, name));
  for (const path of workers) writeFileSync(join(folder, path), `postMessage('${path}');`);
  const entry = join(folder, 'main.js');
  writeFileSync(
    entry,
    workers.map((path, i) => `export { default as url${i} } from './${path}?standalone';`).join('\n'),
  );
  const lib = { entry, formats: ['es' as const] };
  return build({ configFile: false, logLevel: 'silent', plugins: [standalone()], build: { write: false, lib } });
}

test.each(['b/worker.ts', 'b/Worker.js'])('the build refuses a/worker.ts beside %s', async (other) => {
  await expect(buildWith('a/worker.ts', other)).rejects.toThrow(/would both be worker\.js/);
});

test('a worker may be imported twice, and beside one of another name', async () => {
  const [{ output }] = (await buildWith('a/worker.ts', 'a/worker.ts', 'b/other.ts')) as any;
  expect(output.map(({ fileName }) => fileName)).toEqual(expect.arrayContaining(['worker.js', 'other.js']));
});
