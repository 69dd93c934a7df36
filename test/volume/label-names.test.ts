import { expect, test } from 'vitest';
import { parseLabelNames } from '../../src/volume/labels/name-table.js';

const NAMES = { 1: 'spleen', 12: 'left kidney' };

test.each([
  ['TSV', '1\tspleen\n12\tleft kidney\n'],
  ['TSV with a mark, old line ends and gaps', '\ufeff1\tspleen\r\r 12 \t left kidney \r'],
  ['BIDS', 'index\tname\tabbreviation\r\n1\tspleen\tS\r\n12\tleft kidney\tLK'],
  ['CSV under a title', 'Labels, made in 2024\n\nid,name\n"1","spleen"\n12.0,"left kidney"\n,\n'],
  ['CSV with the name first', 'spleen;1\nleft kidney;12'],
  ['CSV with other columns first', 'group,colour,label,name\n7,red,1,spleen\n7,blue,12,left kidney'],
  ["Slicer's CSV", 'LabelValue,Name,Color_R,Color_G,Color_B\n0,Background,0,0,0\n1,spleen,9,9,9\n12,left kidney,1,2,3'],
  [
    'ITK-SNAP',
    '# IDX -R- -G- -B- -A-- VIS MSH LABEL\n 0 0 0 0 0 0 0 "Clear Label"\n 1 255 0 0 1 1 1 "spleen"\n 12 0 255 0 0.5 1 1 "left kidney"',
  ],
  ['CSV with a line break in a name', '1,spleen\n12,"left\nkidney"'],
  ['numbers in other spellings', '１\tspleen\n1.20E+01\tleft kidney'],
  ['JSON under a comment', '// Names\n{"1": "spleen", "12": "left kidney", "13": ""}'],
  ['words', '1 spleen\n12   left kidney'],
  ['JSON by number', '{"1": "spleen", "12": "left kidney"}'],
  ["nnU-Net's JSON", '{"name": "x", "labels": {"background": 0, "spleen": 1, "left kidney": 12, "both": [1, 12]}}'],
  ['JSON rows', '[{"id": 1, "name": "spleen"}, {"label": "left kidney", "value": 12}]'],
])('reads %s', (_, text) => {
  expect(parseLabelNames(text)).toEqual(NAMES);
});

test("reads Slicer's colour table", () => {
  expect(parseLabelNames('# Color table\n0 background 0 0 0 0\n5 rib_3 241 214 145 255')).toEqual({ 5: 'rib_3' });
});

test('keeps commas, quotes and markup in a name', () => {
  expect(parseLabelNames('1,"rib, ""first"""\n2,<b>')).toEqual({ 1: 'rib, "first"', 2: '<b>' });
  expect(parseLabelNames('1\trib, first\n2\trib; second')).toEqual({ 1: 'rib, first', 2: 'rib; second' });
  expect(parseLabelNames('1 9 9 9 1 1 1 "rib, first"')).toEqual({ 1: 'rib, first' });
});

test('decodes UTF-8 and UTF-16', () => {
  const little = Buffer.from('\ufeff3\tcôte', 'utf16le');
  for (const bytes of [Buffer.from('3\tcôte'), little, Buffer.from(little).swap16()]) {
    expect(parseLabelNames(bytes)).toEqual({ 3: 'côte' });
  }
});

test.each([
  ['', /no row/],
  ['spleen\nliver', /no row/],
  ['{"1": "spleen"', /not valid JSON/],
  ['1,spleen\n1,liver', /label 1 two names/],
  [Buffer.from('3\tcôte', 'latin1'), /Save it as UTF-8/],
])('refuses %j', (table, text) => {
  expect(() => parseLabelNames(table)).toThrow(text);
});
