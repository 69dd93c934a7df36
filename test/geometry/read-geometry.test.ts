import { describe, expect, test } from 'vitest';
import { readGeometry, toAstra, toOpenCv, toPlastimatch, toRtk } from '../../src/conventions.js';
import { toMatrix } from '../../src/geometry/matrix.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { gridCenter, gridCorners } from '../../src/geometry/views.js';
import { geometryFormat } from '../../src/io/geometry/geometry-format.js';
import { lumpyBody, metaImage } from './blobs.js';
import { expectNear, randomViews, refusal } from './random-views.js';

const options = { width: 40, height: 30, pixelSize: 2, beyondDetector: true };
const views = randomViews(50, 3, options);
const json = (value: unknown) => JSON.stringify(value, null, 1);
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe.each([
  ['one geometry', 'json', json(views[0]), 1],
  ['a list', 'json', json(views), 3],
  ['OpenCV cameras', 'json', json(views.map(toOpenCv)), 3],
  ['ASTRA', 'json', json(toAstra(views)), 3],
  ['a matrix in JSON', 'json', json(toMatrix(views[0])), 1],
  [
    'a matrix as text',
    'matrix',
    toMatrix(views[0])
      .map((row) => row.join(' '))
      .join('\n'),
    1,
  ],
  ['Plastimatch', 'plastimatch', toPlastimatch(views[0]), 1],
  ['RTK', 'rtk', toRtk(views), 3],
])('%s', (_, format, text, count) => {
  test('is known by its content, however it was saved', async () => {
    const loose = `\n\n ${text.replaceAll('\n', ' \t\n\n  ').replaceAll('>', '> ')}\n\n`;
    const endings = ['\r\n', '\r'].map((ending) => `\ufeff${text.replaceAll('\n', ending)}`);
    for (const content of [text, loose, ...endings, new Blob([endings[0]]), utf16(text), utf16(text).swap16()]) {
      expect(await geometryFormat(content)).toBe(format);
      expectNear(await readGeometry(content, options), views.slice(0, count), 1e-6);
    }
  });
});

test('JSON as the first release saved it still opens, and a later version is refused', async () => {
  const saved = '{"source":[0,800,0],"center":[0,-400,0],"u":[2,0,0],"v":[0,0,-2],"width":4,"height":3}';
  expect(await readGeometry(saved, options)).toEqual([JSON.parse(saved)]);
  await expect(readGeometry('{"version":2,"views":[]}')).rejects.toThrow(refusal('version 2 needs a newer release'));
});

test('an error names the file, the view and the field', async () => {
  const bad = new File([json([views[0], { ...views[1], u: [1, 2] }])], 'views.json');
  await expect(readGeometry(bad)).rejects.toThrow(refusal('views.json: View 2: u must'));
  await expect(readGeometry('{"u": ', { name: 'a' })).rejects.toThrow(refusal('a: It is not valid JSON'));
  await expect(readGeometry('[]')).rejects.toThrow(refusal('empty'));
  await expect(readGeometry(toRtk(views))).rejects.toThrow(refusal('width'));
  await expect(readGeometry('', { name: 'b' })).rejects.toThrow(refusal('b: This is no', 'unsupported-format'));
});

test('scans and lists of labels are not taken for geometry', async () => {
  const others = [metaImage(lumpyBody()), '{"1": "liver", "2": "center"}', '1\tliver\n2\tspleen', '<svg/>', ''];
  for (const content of others) expect(await geometryFormat(content)).toBeUndefined();
});

test("with a volume, RTK's orbit is about its middle and shows all of it", async () => {
  const volume = lumpyBody();
  const centred = randomViews(51, 5, { isocenter: [0, 0, 0], offset: [0, 0] });
  for (const view of await readGeometry(toRtk(centred), { volume })) {
    expectNear(projectPoint(view, gridCenter(volume)), [(view.width - 1) / 2, (view.height - 1) / 2]);
    for (const [column, row] of gridCorners(volume).map((corner) => projectPoint(view, corner))) {
      expect(Math.min(column + 1, row + 1, view.width - column, view.height - row)).toBeGreaterThan(0.49);
    }
  }
});

describe('a pasted matrix', () => {
  const matrix = toMatrix(views[0]);
  const table = (between: string, end = '\n', rows = matrix) => rows.map((row) => row.join(between)).join(end);
  const commas = (text: string) => text.replaceAll('.', ',');
  const padded = [...matrix, [0, 0, 0, 1]];

  test.each([
    ['semicolons', table(';')],
    ['a German spreadsheet', `Matrix 1;;;\r\n${commas(table(';', ';\r\n'))}\r\n;;;\r\n`],
    ['decimal commas and tabs', commas(table('\t'))],
    ['quoted cells', `a,b,c,d\n"${commas(table('"|"', '"\n"')).replaceAll('|', ',')}"`],
    ['minus signs from a paper', table(' ').replaceAll('-', '\u2212')],
    ['a Markdown fence', ['```text', table(' '), '```'].join('\n')],
    ['a fourth row', table(' ', '\n', padded)],
    ['a fourth row in JSON', json(padded)],
    ["NumPy's print", `[[ ${table('\n  ', ']\n [')}]]`],
    ["NumPy's repr", `P1 = np.array([[${table(', ', '],\n       [')}]], dtype=float32)`],
    ["MATLAB's literal", `P = [${table(' ', '; ', padded)}];`],
    ["MATLAB's literal with commas", `[${table(',', ';\n')}]`],
    ["MATLAB's display", `P =\n\n  ${table('   ')}`],
  ])('is read with %s', async (_, text) => {
    expect(await geometryFormat(text)).toBeDefined();
    expectNear(await readGeometry(text, options), [views[0]], 1e-6);
  });

  test('does not lose a faulty first row, and a faulty JSON object is none', async () => {
    const faulty = `900 px,0,20,0\n0,900,15,0\n0,0,1,700\n0,0,0,1`;
    await expect(readGeometry(faulty, options)).rejects.toThrow(/Row 1|no geometry/);
    await expect(readGeometry(json(views[0]).replace(/}$/, ',}'))).rejects.toThrow(refusal('not valid JSON'));
  });

  test('may be followed by more', async () => {
    expectNear(await readGeometry(table(' ', '\n', views.flatMap(toMatrix)), options), views, 1e-6);
  });

  test("takes MATLAB's common factor, which changes no camera, for a title", async () => {
    expectNear(await readGeometry(`P =\n 1.0e+05 *\n${table(' ')}`, options), [views[0]], 1e-6);
  });

  test.each([
    ['1 0 0 5\n0 1 0 6\n0 0 1 700\n0 0 0 1', 'a pose'],
    [table(' ', '\n', [...matrix, [0, 0, -1, 0]]), 'fourth row'],
    ['1 2 3\n4 5 6\n7 8 9\n1 1 1', 'Transpose'],
    ['900 0 20\n0 900 15\n0 0 1', '3 × 3'],
    [table(' ', ' '), 'by rows or by columns'],
    ['1,2,3,4\n5,6,7,5,8\n0,0,1,9', 'Row 2 of the matrix has 5'],
    ['1,200 0 20 0\n0 1,200 15 0\n0 0 1 700', 'decimals or thousands'],
    ['1,200.5 0 20 0\n0 1200 15 0\n0 0 1 700', '"1,200.5"'],
    ['900 0 20 0\n0 9OO 15 0\n0 0 1 700', '"9OO"'],
  ])('%j is refused with its cause', async (text, mention) => {
    expect(await geometryFormat(text)).toBe('matrix');
    await expect(readGeometry(text, options)).rejects.toThrow(refusal(mention));
  });
});

test("an OpenCV camera's lens distortion is refused, unless it is 0", async () => {
  const camera = (k1: number) => json({ ...toOpenCv(views[0]), distCoeffs: [[k1, 0, 0, 0, 0]] });
  expectNear(await readGeometry(camera(0)), [views[0]], 1e-6);
  await expect(readGeometry(camera(-0.2))).rejects.toThrow(refusal('distCoeffs is not 0'));
});
