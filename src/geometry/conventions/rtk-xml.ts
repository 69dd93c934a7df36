// RTK's geometry file, and the nine parameters that it holds for each projection.
import { splitWords } from '../../core/typed-numbers.js';
import { scale, type Vec3 } from '../../core/vec.js';
import { refuse, withErrorPrefix } from '../fields.js';
import { multiplyBases, rotationAbout, type Basis } from '../rotation.js';
import { parseNumbers, requireText } from './text.js';

const ROOT = 'RTKThreeDCircularGeometry';
const PARAMETERS = [
  'SourceToIsocenterDistance',
  'SourceToDetectorDistance',
  'GantryAngle',
  'OutOfPlaneAngle',
  'InPlaneAngle',
  'SourceOffsetX',
  'SourceOffsetY',
  'ProjectionOffsetX',
  'ProjectionOffsetY',
] as const;

export type RtkProjection = Record<(typeof PARAMETERS)[number], number>;

/** RTK's reader ignores case, and takes Angle, from version 2, for GantryAngle. */
const NAMES = new Map(PARAMETERS.map((name) => [name.toLowerCase(), name])).set('angle', 'GantryAngle');

/** By how much RTK's reader lets an element of a matrix differ from what the parameters give. */
const MATRIX_TOLERANCE = 1e-3;

/** The detector's two axes and its normal, in RTK's fixed frame. */
export const rtkAxes = (view: RtkProjection): Basis =>
  multiplyBases(
    rotationAbout(1, view.GantryAngle),
    rotationAbout(0, view.OutOfPlaneAngle),
    rotationAbout(2, view.InPlaneAngle),
  );

/** 12 numbers in row order, from a point to millimetres on the detector, at RTK's own scale and sign. */
export function rtkMatrix(view: RtkProjection): number[] {
  const [x, y, z] = rtkAxes(view);
  const { SourceToIsocenterDistance: sid, SourceToDetectorDistance: sdd } = view;
  const w = sdd ? [...z, -sid] : [0, 0, 0, 1];
  const factor = sdd ? -sdd : 1;
  const row = (axis: Vec3, source: number, detector: number): number[] =>
    [...scale(axis, factor), -source * factor].map((value, i) => value + (source - detector) * w[i]);
  return [
    ...row(x, view.SourceOffsetX, view.ProjectionOffsetX),
    ...row(y, view.SourceOffsetY, view.ProjectionOffsetY),
    ...w,
  ];
}

function numbersIn(name: string, text: string, count: number): number[] {
  const values = parseNumbers(name, splitWords(text));
  return values.length === count ? values : refuse(`${name} has ${values.length} numbers in place of ${count}.`);
}

function checkMatrix(view: RtkProjection, text: string): void {
  const expected = rtkMatrix(view);
  if (numbersIn('Matrix', text, 12).some((value, i) => Math.abs(value - expected[i]) > MATRIX_TOLERANCE)) {
    refuse('Matrix does not agree with the parameters: one of them was edited without the other.');
  }
}

export function parseRtk(xml: string): RtkProjection[] {
  const text = requireText('An RTK file', xml).replace(/<!--[^]*?(-->|$)/g, '');
  const attributes = new RegExp(`<${ROOT}([^<>]*)>`).exec(text)?.[1] ?? refuse(`There is no ${ROOT} element.`);
  const version = /version\s*=\s*["']\s*(\d+)/.exec(attributes)?.[1];
  if (version !== '2' && version !== '3') refuse(`${ROOT}'s version is ${version ?? 'missing'}: 2 and 3 are read.`);
  if (!text.includes(`</${ROOT}`)) refuse(`${ROOT} is not closed: the file is cut short.`);

  // As in RTK, a value holds for all later projections until another replaces it.
  const current = Object.fromEntries(PARAMETERS.map((name) => [name, 0])) as RtkProjection;
  const views: RtkProjection[] = [];
  let matrix: string | undefined;
  for (const [, closing, tag, content] of text.matchAll(/<(\/?)(\w+)(?:\s[^<>]*)?>([^<]*)/g)) {
    const element = tag.toLowerCase();
    const name = NAMES.get(element);
    if (closing) {
      if (element !== 'projection') continue;
      const view = { ...current };
      withErrorPrefix(`Projection ${views.push(view)}`, () => matrix === undefined || checkMatrix(view, matrix));
      matrix = undefined;
    } else if (name) {
      current[name] = numbersIn(name, content, 1)[0];
    } else if (element === 'matrix') {
      matrix = content;
    } else if (element === 'radiuscylindricaldetector' && numbersIn(tag, content, 1)[0] !== 0) {
      refuse('RadiusCylindricalDetector declares a curved detector. Only flat ones work: remove it to get one.');
    }
  }
  return views.length ? views : refuse('There is no Projection element.');
}

export function formatRtk(views: RtkProjection[]): string {
  const shared = PARAMETERS.filter((name) => views.every((view) => view[name] === views[0][name]));
  const element = (indent: string, view: RtkProjection, name: keyof RtkProjection): string =>
    `${indent}<${name}>${view[name]}</${name}>`;
  const projection = (view: RtkProjection): string[] => {
    const matrix = rtkMatrix(view).map((value) => String(value).padStart(24));
    return [
      '  <Projection>',
      ...PARAMETERS.filter((name) => !shared.includes(name)).map((name) => element('    ', view, name)),
      '    <Matrix>',
      ...[0, 4, 8].map((start) => `      ${matrix.slice(start, start + 4).join(' ')}`),
      '    </Matrix>',
      '  </Projection>',
    ];
  };
  return [
    '<?xml version="1.0"?>',
    '<!DOCTYPE RTKGEOMETRY>',
    `<${ROOT} version="3">`,
    ...shared.filter((name) => views[0][name] !== 0).map((name) => element('  ', views[0], name)),
    ...views.flatMap(projection),
    `</${ROOT}>\n`,
  ].join('\n');
}
