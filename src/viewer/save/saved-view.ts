// The view and the look, as a JSON file and as a link. Both hold only numbers and fixed words: nothing of the scan.
import { refuseOption } from '../../core/error.js';
import type { Geometry } from '../../geometry/geometry.js';
import { METHODS, type Method } from '../../projector/types.js';
import { withGeometry } from '../camera/actions.js';
import { changeView } from '../camera/change-view.js';
import { DEFAULT_VIEW, type View } from '../camera/view.js';
import { isRecord, isSameJson, oneOf } from '../check.js';
import { checkCollimation, type Collimation } from '../collimator/collimation.js';
import { checkLook, type ViewerLook } from '../look.js';
import type { SecondView, State } from '../state.js';

export const FORMAT = 'skiagram-view';
const VERSION = 1;

export interface SavedView {
  format: typeof FORMAT;
  version: number;
  view: View;
  /** Shown in place of the view. */
  geometry?: Geometry;
  look: ViewerLook;
  method?: Method;
  collimation?: Collimation;
  secondView?: Omit<SecondView, 'given'> & { geometry?: Geometry };
}

export const saveView = ({
  view,
  given,
  look,
  method,
  collimation,
  secondView: second,
}: Pick<State, 'view' | 'given' | 'look' | 'method' | 'collimation' | 'secondView'>): SavedView => ({
  format: FORMAT,
  version: VERSION,
  view,
  geometry: given,
  look,
  method,
  collimation,
  secondView: second && { view: second.view, geometry: second.given, collimation: second.collimation },
});

const optional = <T>(value: unknown, check: (value: unknown) => T): T | undefined =>
  value === undefined ? undefined : check(value);

function checkSecondView(value: unknown): SecondView {
  if (!isRecord(value)) refuseOption('secondView must be { view?, geometry?, collimation? }.');
  const whole = changeView(DEFAULT_VIEW, value.view ?? {});
  const isGiven = (key: string): boolean => !isRecord(value.view) || key in value.view;
  return {
    view: optional(value.view, () => Object.fromEntries(Object.entries(whole).filter(([key]) => isGiven(key)))),
    given: optional(value.geometry, withGeometry)?.given,
    collimation: optional(value.collimation, checkCollimation),
  };
}

/** What is left out is at its default. */
export function restoreView(saved: Record<string, unknown>): Partial<State> {
  if (saved.version !== VERSION) {
    refuseOption(
      `This view has format version ${JSON.stringify(saved.version)}, and this viewer reads version ${VERSION}.`,
    );
  }
  const view = changeView(DEFAULT_VIEW, saved.view ?? {});
  const given = saved.geometry ? withGeometry(saved.geometry).given : undefined;
  const method = saved.method === undefined ? undefined : oneOf('method', saved.method, METHODS);
  const look = checkLook(saved.look ?? {});
  const collimation = optional(saved.collimation, checkCollimation);
  const secondView = optional(saved.secondView, checkSecondView);
  return { view, given, home: { view, given }, isPlacedByUser: false, look, method, collimation, secondView };
}

const isWord = (text: string): boolean => /^[a-z][a-z-]*$/.test(text) && !['true', 'false', 'null'].includes(text);

/** A word stands as it is, and a list of numbers without its brackets. The rest is JSON. */
function encode(value: unknown): string {
  if (typeof value === 'string') return value;
  const isFlat = Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'number');
  return isFlat ? value.map((item) => encode(item)).join() : encodeURIComponent(JSON.stringify(value));
}

function decode(name: string, text: string): unknown {
  if (isWord(text)) return text;
  try {
    const list = JSON.parse(`[${text}]`);
    return list.length === 1 ? list[0] : list;
  } catch {
    return refuseOption(`The link's ${name} cannot be read. Was the link cut short?`);
  }
}

/** A URL's fragment, which a browser sends to no server. `id` names the element, on a page that has several. */
export function toFragment({ view, geometry, look, method, collimation, secondView }: SavedView, id?: string): string {
  const changes = (prefix: string, fields: object, defaults: object = {}): string[] =>
    Object.entries(fields)
      .filter(([key, value]) => !isSameJson(value, defaults[key as keyof object]))
      .map(([key, value]) => `${prefix}${key}=${encode(value)}`);
  const isArm = view.machine === 'c-arm';
  const unused = isArm ? { gantry: 0, collimator: 0, couch: 0 } : { primary: 0, secondary: 0, roll: 0 };
  return [
    `#skiagram=${VERSION}`,
    ...(id ? [`for=${encodeURIComponent(id)}`] : []),
    ...changes('view.', { ...view, ...unused }, DEFAULT_VIEW),
    ...changes('geometry.', geometry ?? {}),
    ...changes('look.', look, { ...checkLook(look.preset), preset: 'radiograph' }),
    ...changes('collimation.', collimation ?? {}),
    ...changes('', { method, secondView }),
  ].join('&');
}

/** Undefined if the fragment is not one of ours, or is meant for another element. */
export function fromFragment(fragment: string, id = ''): Record<string, unknown> | undefined {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ''));
  if (!parameters.has('skiagram') || (parameters.get('for') ?? id) !== id) return undefined;
  const saved: Record<string, unknown> = {
    version: Number(parameters.get('skiagram')),
    method: parameters.get('method') ?? undefined,
  };
  if (saved.version !== VERSION) return saved;
  for (const [name, text] of parameters) {
    const [, group, key] = /^(view|geometry|look|collimation)\.(.+)$/.exec(name) ?? [];
    if (name === 'secondView') saved[name] = decode(name, text);
    if (group) saved[group] = { ...(isRecord(saved[group]) && saved[group]), [key]: decode(name, text) };
  }
  return saved;
}
