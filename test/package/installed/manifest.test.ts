import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE, ROOT } from './apps.js';

const require = createRequire(join(ROOT, 'app/'));
const manifest = require(join(PACKAGE, require('skiagram/package.json').customElements));
const [element] = manifest.modules[0].declarations;
const names = (list: { name: string }[]) => list.map(({ name }) => name).sort();

test('the manifest that package.json names is valid by its schema', () => {
  const validate = new (require('ajv'))({ strict: false }).compile(require('custom-elements-manifest/schema.json'));
  validate(manifest);
  expect(validate.errors).toBeNull();
  expect(require('skiagram/custom-elements.json')).toBe(manifest);
});

test("it has the class's attributes, properties and methods", () => {
  const { DrrViewer } = require(join(PACKAGE, manifest.modules[0].path));
  const own = Object.getOwnPropertyNames(DrrViewer.prototype).filter((name) => !/^constructor$|Callback$/.test(name));
  expect(names(element.members)).toEqual(own.sort());
  expect(names(element.attributes)).toEqual([...DrrViewer.observedAttributes].sort());
  expect(element.attributes.filter(({ fieldName }) => !own.includes(fieldName))).toEqual([]);
  expect(element.members.find(({ name }) => name === 'keepTable')).toMatchObject({
    attribute: 'keep-table',
    type: { text: 'boolean' },
    description: expect.stringContaining('table'),
  });
});

test('it has the events that are sent, the variables that are styled, and the slot', () => {
  const code = readdirSync(join(PACKAGE, 'dist'))
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(PACKAGE, 'dist', name), 'utf8'))
    .join();
  const found = (pattern: RegExp) => [...new Set(code.match(pattern))].sort();
  expect(names(element.events)).toEqual(found(/(?<=\(["'`])drr-(?!viewer)[\w-]+/g));
  expect(names(element.cssProperties)).toEqual(found(/--drr-[\w-]+/g));
  expect(element.cssProperties).toContainEqual({ name: '--drr-background', default: '#0d0f12' });
  expect(names(element.slots)).toEqual(['']);
});
