import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { corrupt } from '../../src/io/errors.js';
import { changeView } from '../../src/viewer/camera/change-view.js';
import { DEFAULT_VIEW } from '../../src/viewer/camera/view.js';
import { parseJson } from '../../src/viewer/check.js';
import { inEnglish, shownAngles } from '../../src/viewer/strings/angle-words.js';
import { checkStrings } from '../../src/viewer/strings/check-strings.js';
import { sideLetters } from '../../src/viewer/strings/side-letters.js';
import { createTranslate, english } from '../../src/viewer/strings/translate.js';
import { CHECKOUT } from '../package/program.js';
import { englishIn, labels, messages, PSEUDO_LANGUAGE } from './pseudo-language.js';

const speaking = (strings, language?) => {
  const checked = checkStrings(strings);
  return createTranslate(() => ({ strings: checked, language }));
};
const SLICES = ['{count} slice', '{count} slices'] as const;

describe('a replacement', () => {
  test('takes its values by name, as text', () => {
    const t = speaking({ '{name} and {count} more': '{count} de plus que {name}' });
    expect(t('{name} and {count} more', { name: '$& {count}', count: 2 })).toBe('2 de plus que $& {count}');
    expect(t('Remove {name}', { name: 'a' })).toBe('Remove a');
    expect(['constructor', '{toString}'].map((name) => t(name))).toEqual(['constructor', '{toString}']);
  });

  test("follows its language's plurals", () => {
    const forms = { one: 'jeden przekrój', few: '{count} przekroje', other: '{count} przekrojów' };
    const t = speaking({ '{count} slices': forms }, 'pl');
    expect([1, 22, 25].map((count) => t(SLICES, { count }))).toEqual([
      'jeden przekrój',
      '22 przekroje',
      '25 przekrojów',
    ]);
    expect([1, 2].map((count) => english(SLICES, { count }))).toEqual(['1 slice', '2 slices']);
  });

  test('of a letter is not replaced again', () =>
    expect(sideLetters('RAF', speaking({ R: 'D', A: 'F', F: 'P' }))).toBe('DFP'));

  test('of the words for angles can be typed back', () => {
    const t = speaking({ LAO: 'OAG', RAO: 'O.A.D.', CAU: 'caudal', Gantry: 'Bras', Couch: 'Table de traitement' });
    for (const typed of ['RAO 30.5 CAU 10', 'LAO 5 CRA 20', 'gantry 90 couch 10 coll 5']) {
      const view = changeView(DEFAULT_VIEW, typed);
      expect(changeView(DEFAULT_VIEW, inEnglish(shownAngles(view, t), t))).toEqual(view);
      expect(changeView(DEFAULT_VIEW, inEnglish(typed, t))).toEqual(view);
    }
    expect(shownAngles(changeView(DEFAULT_VIEW, inEnglish('oag -30', t)), t)).toBe('O.A.D. 30° CRA 0°');
  });

  test('that is blank leaves the English', () => expect(checkStrings({ Open: ' ', Save: null })).toBeUndefined());

  test('may come from a template: with a byte-order mark, or as an empty attribute', () => {
    expect(checkStrings(parseJson('strings', '\ufeff{ "Open": "Ouvrir" }'))).toEqual({ Open: 'Ouvrir' });
    expect(checkStrings('')).toBeUndefined();
  });

  test.each([
    [{ Settings: 'R\ufffdglages' }, /damaged character.*UTF-8/],
    [{ 'Voxel size\ufffd': 'Taille du voxel' }, /damaged character/],
    ['fr.json', /^strings must be an object/],
    [new Map([['Open', 'Ouvrir']]), /^strings must be an object/],
    [{ Open: 3 }, /^strings\["Open"\] must be text/],
    [{ Open: { other: 'Ouvrir' } }, /must be text/],
    [{ '{count} slices': { one: 'une coupe' } }, /plural forms/],
    [{ '{count} slices': { several: '{count}', other: '{count}' } }, /plural forms/],
    [{ 'Remove {name}': 'Supprimer' }, /^strings\["Remove \{name\}"\] must have the same placeholders/],
    [{ 'Remove {name}': 'Supprimer {name} {nom}' }, /same placeholders/],
  ])('%o is refused', (value, message) => expect(() => checkStrings(value)).toThrow(message));
});

describe("the library's message", () => {
  const error = corrupt('my scan.nii', 'is cut short');
  const FRENCH = {
    '[corrupt-file]': 'Un fichier est endommagé.',
    '{name} is {known}.': '{name} est {known}.',
    '{name} is cut short.': '{name} est tronqué.',
    'Copy or export it again.': 'Copiez-le à nouveau.',
    'A file was left out: {message}': 'Un fichier a été ignoré : {message}',
    'Remove {name}': 'Supprimer {name}',
    'a TIFF picture': 'une image TIFF',
  };
  const t = speaking(FRENCH);

  test.each([
    [error, 'my scan.nii est tronqué. Copiez-le à nouveau.'],
    ['a TIFF picture is a TIFF picture.', 'a TIFF picture est une image TIFF.'],
    ['A file was left out: b.dcm is cut short.', 'Un fichier a été ignoré : b.dcm est tronqué.'],
    ['view.json: Copy or export it again.', 'view.json: Copiez-le à nouveau.'],
    ['Remove the header.', 'Remove the header.'],
  ])('is replaced sentence by sentence: %s', (message, french) => expect(t.message(message)).toBe(french));

  test("keeps what has no replacement, after its code's summary", () => {
    const partial = speaking({ ...FRENCH, 'Copy or export it again.': '' });
    expect(partial.message(error)).toBe('Un fichier est endommagé. my scan.nii est tronqué. Copy or export it again.');
    expect(speaking({ Open: 'Ouvrir' }).message(error)).toBe(error.message);
  });

  test('keeps every value, for each sentence of the catalogue', () => {
    const pseudo = speaking(PSEUDO_LANGUAGE);
    for (const key of Object.keys(messages)) {
      let count = 0;
      const message = key.replace(/\{\w+\}/g, () => String(101 + count++));
      const shown = pseudo.message(message);
      expect(shown.replaceAll('\u200b', '')).toBe(message);
      expect(englishIn(shown), message).toEqual([]);
    }
  });
});

describe('the catalogue', () => {
  const PIN = new URL('promised-strings.json', import.meta.url);

  // `PIN_STRINGS=1 npx vitest run test/viewer/strings.test.ts` adds the new keys, before a release.
  test('keeps every key that hosts have translated', () => {
    const promised = JSON.parse(readFileSync(PIN, 'utf8'));
    const all = [...new Set([...promised, ...Object.keys(labels)])].sort();
    if (process.env.PIN_STRINGS) writeFileSync(PIN, `${JSON.stringify(all, null, 2)}\n`);
    const advice = 'To reword a text, have checkStrings give its old key to the new, and change this list.';
    expect(
      promised.filter((key) => !(key in labels)),
      advice,
    ).toEqual([]);
  });

  test('has a summary for each code', () => {
    const codes = new Set<string>();
    for (const path of readdirSync(join(CHECKOUT, 'src'), { recursive: true, encoding: 'utf8' })) {
      const text = /^(?!cli).*\.ts$/.test(path) ? readFileSync(join(CHECKOUT, 'src', path), 'utf8') : '';
      for (const [, code] of text.matchAll(/(?:code: |SkiagramError\(\s*|warningAbout\(\s*)'([a-z-]+)'/g))
        codes.add(code);
    }
    expect(codes.size).toBeGreaterThan(40);
    expect([...codes].filter((code) => !(`[${code}]` in labels))).toEqual([]);
  });
});
