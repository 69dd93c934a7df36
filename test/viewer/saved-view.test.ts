import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromFragment, restoreView, saveView, toFragment } from '../../src/viewer/save/saved-view.js';

// These two were written by the first release. They must open as they are in every later one.
const fixture = (name) => readFileSync(new URL(`../fixtures/viewer/${name}`, import.meta.url), 'utf8');
const FILE = JSON.parse(fixture('version-1.view.json'));
const LINK = new URL(fixture('version-1.link.txt')).hash;

const follow = (fragment, id?) => saveView(restoreView(fromFragment(fragment, id)));

test('a version 1 file opens with every field as written', () => {
  expect(saveView(restoreView(FILE))).toMatchObject(FILE);
});

test('a version 1 link opens, and is written again as it was', () => {
  const saved = follow(LINK);
  expect(saved.view).toMatchObject(FILE.view);
  expect(saved.look).toMatchObject({ preset: 'bone', kvp: 60, doseMicrogray: 12, tone: 'linear', windowScale: 1.25 });
  expect(saved.look.detailBands).toEqual(FILE.look.detailBands);
  expect(saved.method).toBe('gjp-spline');
  expect(toFragment(saved)).toBe(LINK);
});

test('a link keeps a given geometry to the last bit', () => {
  const geometry = {
    source: [1e21, -1e-7, 1 / 3],
    center: [0, 0, 0],
    u: [0, 0.1, 0],
    v: [0, 0, -0.2],
    width: 3,
    height: 2,
  };
  expect(follow(toFragment(saveView(restoreView({ version: 1, geometry })))).geometry).toEqual(geometry);
});

test("a fragment of the page's own, or for another element, is left alone", () => {
  expect(fromFragment('#chapter-2')).toBeUndefined();
  expect(fromFragment('#skiagram=1&for=hip', 'knee')).toBeUndefined();
  expect(follow('#skiagram=1&for=hip&view.gantry=10', 'hip').view).toMatchObject({ machine: 'linac', gantry: 10 });
});

test.each([
  ['#skiagram=2&view.new=(', /version 2/],
  ['#skiagram=1&view.pan=1,', /view.pan cannot be read/],
  ['#skiagram=1&view.secondary=100', /view.secondary/],
  ['#skiagram=1&view.__proto__=1', /no field/],
  ['#skiagram=1&look.kvp=high', /look.kvp/],
  ['#skiagram=1&method=best', /method/],
  ['#skiagram=1&geometry.width=4', /geometry/],
])('%s is refused', (fragment, message) => expect(() => follow(fragment)).toThrow(message));

test('a link keeps the collimator and the second view, and refuses closed blades', () => {
  const collimation = { left: 40, right: -10, top: 25.5, bottom: 30, diameter: 90 };
  const plain = restoreView({ version: 1 });
  for (const secondView of [{}, { view: { fieldOfView: 120 }, collimation }]) {
    const link = toFragment(saveView({ ...plain, collimation, secondView } as any));
    expect(restoreView(fromFragment(link)!)).toEqual({ ...plain, collimation, secondView });
  }
  expect(() => restoreView({ version: 1, collimation: { ...collimation, right: -40 } })).toThrow(/opening/);
});
