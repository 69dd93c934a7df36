// Angles as clinicians say them, to and from text.
import { refuseOption } from '../../core/error.js';
import { VIEWS, type ViewName } from '../../geometry/views.js';
import type { View } from './view.js';

const UPRIGHT = { machine: 'c-arm', primary: 0, secondary: 0, roll: 0, mirror: false } as const;

export const VIEW_NAMES = Object.keys(VIEWS) as ViewName[];

const namedAngles = (name: ViewName): Partial<View> => ({ ...UPRIGHT, ...VIEWS[name] });

const WORDS: [RegExp, 'primary' | 'secondary' | 'gantry' | 'couch' | 'collimator', number][] = [
  [/^lao$/, 'primary', 1],
  [/^rao$/, 'primary', -1],
  [/^cra(n|nial)?$/, 'secondary', 1],
  [/^cau(d|dal)?$/, 'secondary', -1],
  [/^g(antry)?$/, 'gantry', 1],
  [/^(couch|table|t)$/, 'couch', 1],
  [/^col(l|limator)?$/, 'collimator', 1],
];

const squeeze = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

/** Reads a view's name, "LAO 30 CRA 20", "30° RAO, 15° caudal" or "gantry 90 couch 10". An angle left out is 0. */
export function parseAngles(text: string): Partial<View> {
  const named = VIEW_NAMES.find((name) => squeeze(name) === squeeze(text));
  if (named) return namedAngles(named);
  const fail = (): never =>
    refuseOption(`"${text}" is not a view. Try "LAO 30 CRA 20", "gantry 90 couch 10" or ${VIEW_NAMES.join(', ')}.`);

  const plain = text
    .toLowerCase()
    .replace(/−/g, '-')
    .replace(/(\d),(\d)/g, '$1.$2');
  const tokens = plain.replace(/deg(rees?)?|[°º,;:/=·]/g, ' ').match(/[a-z]+|[+-]?\d+(\.\d+)?|\S/g) ?? fail();
  const angles: Partial<View> = {};
  for (let i = 0; i < tokens.length; i += 2) {
    const [word, number] = /^[a-z]/.test(tokens[i]) ? [tokens[i], tokens[i + 1]] : [tokens[i + 1], tokens[i]];
    const [, key, sign] = WORDS.find(([pattern]) => pattern.test(word)) ?? fail();
    if (key in angles || !Number.isFinite(Number(number))) fail();
    angles[key] = sign * Number(number) + 0;
  }
  const isCArm = 'primary' in angles || 'secondary' in angles;
  if (isCArm && ['gantry', 'couch', 'collimator'].some((key) => key in angles)) fail();
  if (isCArm) return { ...UPRIGHT, ...angles };
  return { machine: 'linac', gantry: 0, couch: 0, collimator: 0, mirror: false, ...angles };
}

const tenths = (degrees: number): number => Math.round(degrees * 10) / 10;

export function formatAngles(view: View): string {
  if (view.machine === 'linac') {
    const [gantry, couch, collimator] = [view.gantry, view.couch, view.collimator].map((angle) => tenths(angle) % 360);
    return `Gantry ${gantry}° Couch ${couch}°${collimator ? ` Coll ${collimator}°` : ''}`;
  }
  const side = (angle: number, plus: string, minus: string): string =>
    `${tenths(angle) < 0 ? minus : plus} ${Math.abs(tenths(angle))}°`;
  return `${side(view.primary, 'LAO', 'RAO')} ${side(view.secondary, 'CRA', 'CAU')}`;
}

export function viewNameOf(view: View): ViewName | undefined {
  const matches = (name: ViewName): boolean =>
    Object.entries(namedAngles(name)).every(([key, value]) => view[key as keyof View] === value);
  return VIEW_NAMES.find(matches);
}
