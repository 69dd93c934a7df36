import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'acorn';
import { afterAll, expect, test } from 'vitest';
import { builtUses } from '../../scripts/compat/built-uses.js';
import { firstVersion, lackedBy } from '../../scripts/compat/compat-data.js';
import { styleUses } from '../../scripts/compat/style-uses.js';
import { OLDEST_BROWSERS } from '../../src/core/browser-support.js';

const folder = mkdtempSync(join(tmpdir(), 'skiagram-compat-'));
afterAll(() => rmSync(folder, { recursive: true }));

function tooNew(scan, name, text) {
  writeFileSync(join(folder, name), text);
  const features = scan(join(folder, name)).map(([feature]) => feature);
  return features.filter((feature) => lackedBy(feature).length).map((feature) => feature.split('.').at(-1));
}

test('the three features that are asked for let in exactly the stated versions', () => {
  const asked = ['css.properties.container-type', 'api.Worker.Worker.ecmascript_modules', 'api.DecompressionStream'];
  for (const [browser, oldest] of Object.entries(OLDEST_BROWSERS)) {
    expect(Math.max(...asked.map((feature) => firstVersion(feature, browser as any)))).toBe(Number(oldest));
  }
});

test("the site's check is ES5, and it and the manual name those versions", () => {
  const script = readFileSync('public/check-browser.js', 'utf8');
  expect(parse(script, { ecmaVersion: 5 }).sourceType).toBe('script');
  const { chrome, firefox, safari } = OLDEST_BROWSERS;
  for (const text of [script, readFileSync('docs/devices.md', 'utf8')]) {
    for (const name of [`Edge ${chrome}`, `Firefox ${firefox}`, `Safari ${safari}`]) expect(text).toContain(name);
  }
});

test('npm run compat finds what is too new in a built script and in a style sheet', () => {
  const script = 'a.toSorted(); a.at(-1); AbortSignal.any(b); new Float16Array(1); structuredClone(a)';
  expect(tooNew(builtUses, 'a.js', script)).toEqual(['toSorted', 'any_static', 'Float16Array']);
  expect(() => tooNew(builtUses, 'b.js', '{ using a = b(); }')).toThrow('is not ES2022');
  const sheet = '@scope { a:popover-open:hover { color: light-dark(red, red); height: 1dvh; width: 1cqw } }';
  expect(tooNew(styleUses, 'a.css', sheet)).toEqual([
    'scope',
    'popover-open',
    'light-dark',
    'viewport_percentage_units_dynamic',
  ]);
});
