import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromAstra, fromRtk, toAstra, toRtk } from '../../src/conventions.js';
import { dot, length, type Vec3 } from '../../src/core/vec.js';
import { parseRtk, rtkMatrix } from '../../src/geometry/conventions/rtk-xml.js';
import { linac } from '../../src/geometry/linac.js';
import { toMatrix } from '../../src/geometry/matrix.js';
import { projectPoint } from '../../src/geometry/project-point.js';
import { sharedPath } from '../support/outside.js';
import { expectNear, randomViews, refusal, skew } from './random-views.js';

const file = (body: string) => `<RTKThreeDCircularGeometry version="3">${body}</RTKThreeDCircularGeometry>`;
const element = (name: string, value: unknown) => `<${name}>${value}</${name}>`;
const distances = element('SourceToIsocenterDistance', 1000) + element('SourceToDetectorDistance', 1500);
const matricesIn = (xml: string) =>
  [...xml.matchAll(/<Matrix>([^<]*)/g)].map(([, text]) => text.trim().split(/\s+/).map(Number));
/** Pixel numbers are then RTK's millimetres on the detector, and the world is RTK's. */
const inMillimetres = { width: 4, height: 3, pixelSize: 1, origin: [0, 0] as [number, number], yAxis: 'P' as const };
const size = { width: 4, height: 3, pixelSize: 2 };

describe('RTK', () => {
  const example = sharedPath('data/geometry/rtk.xml');

  test.skipIf(!example)("the matrices of RTK's documented example come from its parameters", () => {
    const curved = readFileSync(example!, 'utf8');
    expect(() => fromRtk(curved, size)).toThrow(refusal('RadiusCylindricalDetector'));
    const bare = curved.replace(/<Radius.*/, '').replace(/<Matrix>[^]*?<\/Matrix>/g, '');
    const views = fromRtk(bare, inMillimetres);
    expect(views).toHaveLength(2);
    expectNear(parseRtk(bare).map(rtkMatrix), matricesIn(curved), 1e-8);
    expectNear(
      views.map((view) =>
        toMatrix(view)
          .flat()
          .map((value) => -value),
      ),
      matricesIn(curved),
      1e-8,
    );
    const options = { ...inMillimetres, origin: undefined };
    expectNear(matricesIn(toRtk(fromRtk(bare, options), options)), matricesIn(curved), 1e-6);
  });

  test('each parameter does what RTK says', () => {
    const view = (parameters: object) => {
      const body = Object.entries(parameters).map(([name, value]) => element(name, value));
      return fromRtk(file(distances + element('Projection', body.join(''))), { ...size, yAxis: 'P' })[0];
    };
    expect(view({})).toMatchObject({ source: [0, 0, 1000], center: [0, 0, -500], u: [2, 0, 0], v: [0, 2, 0] });
    expect(view({ GantryAngle: 90 }).source).toEqual([1000, 0, 0]);
    expect(view({ GantryAngle: 90, OutOfPlaneAngle: 90 })).toMatchObject({ source: [0, -1000, 0], u: [0, 0, -2] });
    expect(view({ OutOfPlaneAngle: 90, InPlaneAngle: 90 }).u).toEqual([0, 0, 2]);
    expect(view({ SourceOffsetX: 7, ProjectionOffsetY: 9 })).toMatchObject({
      source: [7, 0, 1000],
      center: [0, 9, -500],
    });
    expect(view({ SourceToDetectorDistance: 0 })).toMatchObject({ direction: [0, 0, -1], center: [0, 0, -1000] });
  });

  test('yAxis names the side that y points to, and by default the gantry is that of a linac', () => {
    const xml = file(distances + element('Projection', element('GantryAngle', 35)));
    const sides = { L: [2, 0, 0], R: [-2, 0, 0], P: [0, 2, 0], A: [0, -2, 0], H: [0, 0, 2], F: [0, 0, -2] };
    for (const [yAxis, v] of Object.entries(sides)) expectNear(fromRtk(xml, { ...size, yAxis } as any)[0].v, v);
    expectNear(fromRtk(xml, size)[0].source, linac({ ...size, gantry: 35, sourceToIsocenter: 1000 }).source);
  });

  test.each(['L', 'R', 'A', 'P', 'H', 'F'] as const)('many views round-trip with y toward %s', (yAxis) => {
    const options = {
      width: 40,
      height: 31,
      pixelSize: [1.5, 2] as [number, number],
      yAxis,
      isocenter: [4, 5, 6] as Vec3,
    };
    const views = randomViews(40, 100, options);
    expectNear(fromRtk(toRtk(views, options), options), views);
    const parallel = randomViews(41, 50, { ...options, parallel: true });
    expectNear(fromRtk(toRtk(parallel, options), options).map(toMatrix), parallel.map(toMatrix));
  });

  test('the matrices that we write project as the views do', () => {
    const point: Vec3 = [12, -30, 44];
    for (const view of [...randomViews(42, 50), ...randomViews(43, 20, { parallel: true })]) {
      const [matrix] = matricesIn(toRtk(view, { yAxis: 'P' }));
      const [a, b, w] = [0, 4, 8].map((at) => dot(matrix.slice(at, at + 3) as Vec3, point) + matrix[at + 3]);
      const pixel = [a / w / length(view.u) + (view.width - 1) / 2, b / w / length(view.v) + (view.height - 1) / 2];
      expectNear(pixel, projectPoint(view, point));
    }
  });

  test("a beam's-eye view stays virtual, and what views share is written once", () => {
    const views = [0, 45, 200].map((gantry) => linac({ ...size, gantry, sourceToIsocenter: 1000 }));
    expectNear(fromRtk(toRtk(views), size), views);
    expect(toRtk(views).match(/<SourceToIsocenterDistance>/g)).toHaveLength(1);
  });

  test('a value holds until it is replaced, and a comment is none', () => {
    const second = `<!-- ${element('GantryAngle', 5)} -->${element('Projection', '')}`;
    const views = fromRtk(file(distances + element('Projection', element('GantryAngle', 90)) + second), size);
    expect(views.map(({ source }) => source![0])).toEqual([1000, 1000]);
  });

  test('refuses what it cannot read or write', () => {
    const [view] = randomViews(44);
    const xml = toRtk(view);
    const read = (text: string) => () => fromRtk(text, size);
    expect(read(xml.replace(/<GantryAngle>/, '<GantryAngle>1'))).toThrow(refusal('Projection 1: Matrix'));
    expect(read(xml.replace(/<GantryAngle>/, '<GantryAngle>x'))).toThrow(refusal('GantryAngle'));
    expect(read(xml.slice(0, -20))).toThrow(refusal('cut short'));
    expect(read(xml.replace('"3"', '"4"'))).toThrow(refusal('version is 4'));
    expect(read(file(distances))).toThrow(refusal('no Projection'));
    expect(read(file(element('RadiusCylindricalDetector', 1500)))).toThrow(refusal('RadiusCylindricalDetector'));
    expect(() => fromRtk(xml, { ...size, yAxis: 'z' as any })).toThrow(refusal('yAxis'));
    expect(() => toRtk([view, skew(view)])).toThrow(refusal('View 2: RTK has only rectangular'));
  });
});

describe('ASTRA', () => {
  test('round trips', () => {
    const options = { isocenter: [4, 5, 6] as Vec3 };
    for (const kind of [{ beyondDetector: true }, { parallel: true }]) {
      const views = randomViews(45, 100, { ...size, ...kind }).map(skew);
      expectNear(fromAstra(toAstra(views, options), options), views);
    }
  });

  test('a row is source, centre, u, v; also as text', () => {
    const astra = { type: 'cone_vec', DetectorRowCount: 3, DetectorColCount: 4 } as const;
    const view = { source: [0, -900, 0], center: [0, 300, 0], u: [2, 0, 0], v: [0, 0, 1], width: 4, height: 3 };
    const Vectors = '\ufeff# one view\r\n 0, -9e2, 0,  0 300 0\t2 0 0 0 0 1 \r\n\r\n';
    expect(fromAstra({ ...astra, Vectors })).toEqual([{ ...view, beyondDetector: true }]);
    expect(() => fromAstra({ ...astra, Vectors: [[1, 2, 3, 4, 5, 6]] })).toThrow(refusal('12 numbers'));
    expect(() => fromAstra({ ...astra, Vectors, type: 'cone' as any })).toThrow(refusal('geom_2vec'));
    expect(() => toAstra(randomViews(46, 5))).toThrow(refusal('one width'));
  });
});
