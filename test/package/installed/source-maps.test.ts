import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE } from './apps.js';

const DIST = join(PACKAGE, 'dist');
const read = (name: string) => readFileSync(join(DIST, name), 'utf8');
// A file that only passes on another's exports, or holds the bundler's own helpers, has no source.
const SCRIPTS = readdirSync(DIST).filter(
  (name) =>
    name.endsWith('.js') && (read(name).length > 1000 || name === 'element.js') && !name.startsWith('rolldown-runtime'),
);

test('each entry, chunk and worker names a map that holds its sources', () => {
  expect(SCRIPTS).toEqual(expect.arrayContaining(['element.js', 'cli.js', 'load-worker.js', 'cast-worker.js']));
  for (const name of SCRIPTS) {
    expect(read(name).trimEnd().split('\n').at(-1), name).toBe(`//# sourceMappingURL=${name}.map`);
    const { sources, sourcesContent = [] } = JSON.parse(read(`${name}.map`));
    expect(sourcesContent.map((text) => typeof text)).toEqual(sources.map(() => 'string'));
    expect(sources.filter((path) => !/^\.\.\/(src\/|node_modules\/|__vite-)/.test(path))).toEqual([]);
  }
});

// The build edits chunks after their maps are made, which would shift every later column.
test('each `throw` of ours leads back to one in the source', () => {
  const misses: string[] = [];
  let count = 0;
  for (const name of SCRIPTS) {
    const payload = JSON.parse(read(`${name}.map`));
    const map = new SourceMap(payload);
    for (const [line, text] of read(name).split('\n').entries()) {
      for (const { index } of text.matchAll(/(?<=[;{})])throw\b/g)) {
        const { originalSource, originalLine, originalColumn } = map.findEntry(line, index) as any;
        if (!originalSource?.startsWith('../src/')) continue;
        const source = payload.sourcesContent[payload.sources.indexOf(originalSource)].split('\n')[originalLine];
        count++;
        // The minifier joins the statements before a `throw` to it, and turns an `if` around.
        if (!/^(throw|if)\b/.test(source.slice(originalColumn)))
          misses.push(`${name}: ${source.slice(originalColumn)}`);
      }
    }
  }
  expect(count).toBeGreaterThan(200);
  expect(misses).toEqual([]);
});

test('the site has none to serve or to cache', () => {
  expect(existsSync(join(DIST, 'site/index.html'))).toBe(true);
  expect(readdirSync(join(DIST, 'site')).filter((name) => name.endsWith('.map'))).toEqual([]);
});
