import { expect, test } from 'vitest';
import { PRESETS, resolveLook } from '../../src/radiograph/look.js';

test('takes a name, changes to the default, or changes to a preset', () => {
  expect(resolveLook()).toEqual(PRESETS.radiograph);
  expect(resolveLook('bone')).toEqual(PRESETS.bone);
  expect(resolveLook({ kvp: 60, invert: undefined })).toEqual({ ...PRESETS.radiograph, kvp: 60 });
  expect(resolveLook({ preset: 'fluoroscopy', doseMicrogray: null })).toEqual({
    ...PRESETS.fluoroscopy,
    doseMicrogray: null,
  });
});

test.each(Object.keys(PRESETS))('%s survives JSON, and shares nothing with its copies', (preset) => {
  const look = resolveLook(preset);
  expect(resolveLook(JSON.parse(JSON.stringify(look)))).toEqual(look);
  look.detailBands[0].gain = 9;
  expect(resolveLook(preset).detailBands[0].gain).not.toBe(9);
});

test.each([
  ['xray', 'look.preset must be one of radiograph, fluoroscopy'],
  ['constructor', 'look.preset'],
  [null, 'look must be'],
  [[], 'look must be'],
  [{ kvp: 30 }, 'look.kvp must be a number from 40 to 150, not 30.'],
  [{ kvp: '90' }, 'not "90"'],
  [{ kvp: null }, 'look.kvp'],
  [{ blurMm: NaN }, 'look.blurMm'],
  [{ doseMicrogray: 0 }, 'look.doseMicrogray'],
  [{ seed: 0.5 }, 'look.seed'],
  [{ invert: 1 }, 'look.invert'],
  [{ tone: 'log' }, 'look.tone'],
  [{ kVp: 90 }, 'not "kVp"'],
  [JSON.parse('{"__proto__": {}}'), 'not "__proto__"'],
  [{ detailBands: 3 }, 'look.detailBands'],
  [{ detailBands: [null] }, 'look.detailBands[0]'],
  [{ detailBands: [{ sizeMm: 2 }] }, 'look.detailBands[0].gain'],
  [{ detailBands: [2, 1].map((sizeMm) => ({ sizeMm, gain: 2 })) }, 'look.detailBands[1].sizeMm'],
])('refuses %j', (look, words) => {
  expect(() => resolveLook(look)).toThrow(
    expect.objectContaining({ code: 'invalid-option', message: expect.stringContaining(words) }),
  );
});
