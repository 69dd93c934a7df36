import { expect, test } from 'vitest';
import { fromPlastimatch, toPlastimatch } from '../../src/conventions.js';
import { linac } from '../../src/geometry/linac.js';
import { expectNear, randomViews, refusal, skew } from './random-views.js';

test('round trips', () => {
  const virtual = linac({
    isocenter: [5, -200, 90],
    gantry: 33,
    sourceToIsocenter: 1000,
    width: 8,
    height: 6,
    pixelSize: 1,
  });
  for (const view of [...randomViews(30), ...randomViews(31).map(skew), virtual]) {
    expectNear(fromPlastimatch(toPlastimatch(view), { width: view.width, height: view.height }), view, 1e-6);
  }
});

test('a centred image needs no size', () => {
  for (const view of randomViews(32, 20, { offset: [0, 0] })) expectNear(fromPlastimatch(toPlastimatch(view)), view);
  expect(() => fromPlastimatch(toPlastimatch(randomViews(32)[0]))).toThrow(refusal('give width and height'));
});

test('a damaged file is refused', () => {
  const text = toPlastimatch(randomViews(33)[0]);
  expect(() => fromPlastimatch(text.slice(0, 200))).toThrow(refusal('19 numbers'));
  expect(() => fromPlastimatch(text.replaceAll('.', ','))).toThrow(refusal('in place of a number'));
});
