import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { loadMesh, loadVolume } from '../../src/index.js';
import { bytesSource } from '../../src/io/bytes/source.js';
import { isMeshFile } from '../../src/io/mesh/is-mesh-file.js';
import { readMesh } from '../../src/io/mesh/read-mesh.js';
import { measureMesh } from '../../src/mesh/measure.js';
import { binaryStl, box, boxQuads, codesOf, expectClosed, expectSolid, fans, moved } from '../mesh/support.js';
import { sharedPath } from '../support/outside.js';

const [MIN, MAX] = [
  [1, 2, 3],
  [3.5, 6, 9],
];
const QUADS = boxQuads(MIN, MAX);
const POINTS = QUADS.flat();
const FACES = QUADS.map((_, face) => [0, 1, 2, 3].map((i) => 4 * face + i));

const STL = binaryStl(fans(QUADS));
const facet = (points) =>
  `facet normal nan nan nan\n outer loop\n${points.map((p) => `  vertex ${p.join(' ')}\n`).join('')} endloop\nendfacet\n`;
const solid = (triangles) => `solid a vertex\n${triangles.map(facet).join('')}endsolid a vertex\n`;
const TEXT_STL = solid(fans(QUADS));
const OBJ = `# box\no box\n${POINTS.map((p) => `v ${p.join(' ')}\n`).join('')}vn 0 0 1\n${FACES.map((f) => `f ${f.map((i) => `${i + 1}//1`).join(' ')}\n`).join('')}`;
const plyHeader = (format: string) =>
  `ply\nformat ${format} 1.0\ncomment end_header\nelement vertex 24\nproperty uchar red\nproperty double x\nproperty double y\nproperty double z\n` +
  'element face 6\nproperty list uchar int vertex_indices\nend_header\n';
const PLY =
  plyHeader('ascii') +
  [...POINTS.map((p) => [10, ...p]), ...FACES.map((f) => [4, ...f])].map((row) => `${row.join(' ')}\n`).join('');

function binaryPly(order: 'little' | 'big', newline = '\n') {
  const body = new DataView(new ArrayBuffer(24 * 25 + 6 * 17));
  POINTS.forEach((point, i) => {
    body.setUint8(25 * i, 10);
    point.forEach((value, axis) => body.setFloat64(25 * i + 1 + 8 * axis, value, order === 'little'));
  });
  FACES.forEach((face, i) => {
    body.setUint8(600 + 17 * i, 4);
    face.forEach((index, corner) => body.setInt32(601 + 17 * i + 4 * corner, index, order === 'little'));
  });
  return Buffer.concat([
    Buffer.from(plyHeader(`binary_${order}_endian`).replaceAll('\n', newline)),
    Buffer.from(body.buffer),
  ]);
}

function withCount(count: number) {
  const bytes = Buffer.from(STL);
  bytes.writeUInt32LE(count, 80);
  return bytes;
}

const read = (content, options = {}, name = 'part') =>
  readMesh([bytesSource(name, Buffer.from(content))], options, () => undefined);

const FORMS = {
  'binary STL': STL,
  'binary STL that begins with "solid"': binaryStl(fans(QUADS), 'solid facet '.padEnd(80)),
  'binary STL with padding': Buffer.concat([STL, Buffer.alloc(340)]),
  'binary STL under gzip': gzipSync(STL),
  'text STL': TEXT_STL,
  'text STL in capitals, with carriage returns': TEXT_STL.toUpperCase().replaceAll('\n', '\r'),
  'text STL with decimal commas': TEXT_STL.replaceAll('.', ','),
  'text STL in UTF-16': Buffer.from(`\ufeff${TEXT_STL}`, 'utf16le'),
  'text STL of two solids': solid(fans(QUADS.slice(0, 2))) + solid(fans(QUADS.slice(2))),
  OBJ,
  'OBJ with a byte-order mark, comments and continued lines': `\ufeff${OBJ.replaceAll('\n', ' # note\r\n').replace('f 1//1', 'f 1//1 \\\r\n')}`,
  'OBJ that counts backward, with colours': QUADS.map(
    (q) => `${q.map((p) => `v ${p.join(' ')} 1 0 0\n`).join('')}f -4 -3 -2 -1`,
  ).join('\n'),
  'text PLY': PLY,
  'PLY of strips': PLY.replace('face 6', 'tristrips 1').replace(
    /^4 [^]*/m,
    `30 ${FACES.flatMap(([a, b, c, d]) => [a, b, d, c, -1]).join(' ')}`,
  ),
  'little-endian PLY': binaryPly('little'),
  'big-endian PLY with a header from Windows': binaryPly('big', '\r\n'),
};

test.each(Object.entries(FORMS))('%s is known by its content, and read', async (_, content) => {
  const mesh = await read(content);
  expectSolid(mesh, 60);
  expect(measureMesh(mesh)).toMatchObject({ min: MIN, max: MAX });
  expect(mesh.warnings).toEqual([]);
  expect(await isMeshFile(new Blob([content]))).toBe(true);
});

test('a binary STL without its count, and an OBJ zipped with its materials', async () => {
  expectSolid(await read(withCount(0), {}, 'a.stl'), 60);
  expectSolid(await read(zipSync({ 'a.mtl': Buffer.from('newmtl a'), 'a.obj': Buffer.from(OBJ) })), 60);
});

test('other files are not taken for meshes', async () => {
  const voxels = Int16Array.from({ length: 4096 }, (_, i) => (i % 97) - 50);
  for (const other of ['', 'solid advice\n', 'NRRD0004\n', new Uint8Array(4096), voxels, gzipSync(voxels)]) {
    expect(await isMeshFile(new Blob([other]))).toBe(false);
  }
});

describe('space and unit', () => {
  const slicer = '3D Slicer output. SPACE=RAS';
  test.each([binaryStl(fans(QUADS), slicer), `# ${slicer}\n${OBJ}`, PLY.replace('end_header', slicer)])(
    'RAS in header %#',
    async (content) => {
      expect(measureMesh(await read(content)).min).toEqual([-3.5, -6, 3]);
      expect(measureMesh(await read(content, { space: 'LPS' })).min).toEqual(MIN);
    },
  );

  test('a size that suggests another unit is reported until the unit is set', async () => {
    for (const [unit, factor] of [
      ['m', 0.001],
      ['um', 1000],
    ] as const) {
      const content = binaryStl(moved(box(MIN, MAX), (point) => point.map((value) => value * factor)));
      expect(codesOf(await read(content))).toEqual(['unlikely-size']);
      const mesh = await read(content, { unit });
      expectSolid(mesh, 60);
      expect(mesh.warnings).toEqual([]);
    }
  });
});

test.each([
  ['corrupt-file', 'is cut short', STL.subarray(0, 400)],
  ['corrupt-file', 'is cut short', withCount(2 ** 27)],
  ['corrupt-file', 'more than the 5 triangles', withCount(5)],
  ['corrupt-file', 'a vertex at NaN', binaryStl([...fans(QUADS), [MIN, MAX, [NaN, 0, 0]]])],
  ['corrupt-file', 'is cut short', TEXT_STL.slice(0, TEXT_STL.lastIndexOf('facet normal'))],
  ['corrupt-file', '"x" in place of a number in line 4', TEXT_STL.replace('vertex 1', 'vertex x')],
  ['corrupt-file', 'does not exist', `${OBJ}f 1 2 25`],
  ['corrupt-file', 'does not exist', `${OBJ}f 1 2 -25`],
  ['corrupt-file', 'fewer than three', `${OBJ}f 1 2`],
  ['corrupt-file', 'too few numbers in line 1', `v 1 2\n${OBJ}`],
  ['corrupt-file', 'is cut short', PLY.slice(0, -8)],
  ['corrupt-file', 'is cut short', binaryPly('little').subarray(0, -3)],
  ['corrupt-file', 'more than its header declares', PLY.replace('face 6', 'face 5')],
  ['too-large', '5 million triangles', PLY.replace('face 6', 'face 6000000')],
  ['not-a-volume', 'has no faces', 'v 1 2 3\nv 4 5 6\n'],
  ['unsupported-format', 'is empty', ''],
  ['unsupported-format', 'is a scan', 'NRRD0004\n'],
  ['unsupported-format', 'is a web page', '<!doctype html>'],
])('%s: %s (%#)', async (code, cause, content) => {
  await expect(read(content)).rejects.toMatchObject({ code, message: expect.stringMatching(`^part .*${cause}`) });
});

test('loadMesh reads in a worker, and checks its options', async () => {
  const mesh = await loadMesh(new File([STL], 'a.stl'), { space: 'RAS', unit: 'cm' });
  expect(measureMesh(mesh).min).toEqual([-35, -60, 30]);
  await expect(loadMesh(STL, { unit: 'hu' as never })).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(loadMesh([STL, STL])).rejects.toThrow('holds 2 meshes');
  await expect(loadMesh(STL, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
});

test('loadVolume says that a mesh is one', async () => {
  await expect(loadVolume(new File([STL], 'a.stl'))).rejects.toThrow(/^a.stl is a mesh/);
});

describe.skipIf(!sharedPath('data/meshes'))('real meshes', () => {
  const open = (name: string) => read(readFileSync(sharedPath(`data/meshes/${name}`)!), {}, name);

  test.each(['Tumor.ply', 'liver_sub.ply', 'metacarpal3.stl', 'osl_femur_trans_r.stl', 'r_pelvis.stl'])(
    '%s is closed',
    async (name) => {
      const mesh = await open(name);
      expectClosed(mesh);
      expect(codesOf(mesh).includes('unlikely-size')).toBe(/femur|pelvis/.test(name));
    },
  );

  test('the screw is the same in STL and OBJ', async () => {
    const { volume } = measureMesh(await open('pedicle-screw-625x45.stl'));
    expectSolid(await open('pedicle-screw-625x45.obj'), volume, 1e-4);
  });
});
