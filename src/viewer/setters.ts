// What each property of the element does to the state. A bad value throws, and changes nothing. A framework sets its
// properties again at each render, so a value that equals the present one must change nothing either.
import { refuseOption } from '../core/error.js';
import { BACKENDS } from '../projector/types.js';
import { createVolume } from '../volume/create-volume.js';
import type { Labels } from '../volume/labels/labels.js';
import type { Volume } from '../volume/volume.js';
import type { Plan } from '../radiotherapy/plan.js';
import type { XrayView } from '../register/types.js';
import { checkViewerBodies } from './bodies/bodies.js';
import { currentView, withGeometry, withView } from './camera/actions.js';
import { changeView } from './camera/change-view.js';
import { DEFAULT_VIEW, type ViewInput } from './camera/view.js';
import { isSameJson, keepIfSame, oneOf } from './check.js';
import { checkControls } from './controls.js';
import { hostLabels, withLabels } from './labels/label-request.js';
import { checkStructureChoices } from './labels/structures.js';
import { checkLandmarks } from './landmarks/landmarks.js';
import { checkLevels } from './levels/levels.js';
import { checkLook } from './look.js';
import type { ScanSource, State } from './state.js';
import { checkStrings } from './strings/check-strings.js';
import { checkXrays } from './xrays/xrays.js';

/** Undefined changes nothing. */
type Patch = Partial<State> | undefined;
type Optional<Value> = Value | null | undefined;

const listOf = (src: unknown): unknown[] =>
  (Array.isArray(src) ? src : [src]).map((part) => (part instanceof URL ? part.href : part));

function isSameSource(a: unknown, b: unknown): boolean {
  const [first, second] = [listOf(a), listOf(b)];
  return first.length === second.length && first.every((part, i) => part === second[i]);
}

/** A list is copied, since the host may change its own. An empty one is no source. */
const sourceOf = <Source>(value: Optional<Source | FileList>): Source | undefined =>
  ((value instanceof FileList || Array.isArray(value) ? value.length && [...value] : value) as Source) || undefined;

/** In the order in which those that were set before the element was defined take effect. */
export const SETTERS = {
  strings: ({ strings }, value: unknown): Patch => ({ strings: keepIfSame(strings, checkStrings(value ?? {})) }),

  backend: (_, value: unknown): Patch => ({ backend: oneOf('backend', value || 'auto', BACKENDS) }),

  src({ request, hostPlan: plan }, value: Optional<ScanSource | FileList>): Patch {
    const src = sourceOf<ScanSource>(value);
    if (!src) return { request: request?.src ? plan && { plan } : request };
    return isSameSource(src, request?.src) ? undefined : { request: { src, plan } };
  },

  volume({ request, hostPlan: plan }, volume: Optional<Volume>): Patch {
    if (!volume) return { request: request?.volume ? plan && { plan } : request };
    if (volume === request?.volume) return undefined;
    const checked = createVolume(volume);
    const isComplete = [volume.warnings, volume.indexToWorld, volume.dims].every(Array.isArray) && volume.unit;
    return { request: { volume: isComplete ? volume : { ...volume, ...checked }, plan } };
  },

  plan({ request, hostPlan }, value: Optional<ScanSource | Plan>): Patch {
    const src = sourceOf<ScanSource | Plan>(value);
    if (isSameSource(src, hostPlan?.src)) return undefined;
    const plan = src ? { src } : undefined;
    return { hostPlan: plan, request: (plan ?? request?.src ?? request?.volume) ? { ...request, plan } : undefined };
  },

  beam({ beamSettings, beamRequest }, value: Optional<number | string>): Patch {
    const number = value === 0 || value ? Number(value) : undefined;
    if (number !== undefined && !Number.isInteger(number)) refuseOption("beam must be a beam's number.");
    const isNew = number !== beamRequest?.number || (beamSettings && number !== beamSettings.number);
    return isNew ? { beamRequest: number === undefined ? number : { number } } : undefined;
  },

  view(state, input: Optional<ViewInput>): Patch {
    if (isSameJson(input, currentView(state))) return undefined;
    const patch = withView(state, input || DEFAULT_VIEW, false);
    const home = changeView(state.home?.view ?? DEFAULT_VIEW, input || DEFAULT_VIEW);
    // A framework may set the properties that it was not given to nothing.
    const given = input ? undefined : state.given;
    return { ...patch, view: keepIfSame(state.view, patch.view!), given, home: { view: home, given } };
  },

  geometry(state, value: unknown): Patch {
    const given = value === null || value === undefined ? undefined : withGeometry(value).given;
    if (isSameJson(given, state.given)) return undefined;
    return { given, projections: undefined, home: { view: state.home?.view ?? state.view, given } };
  },

  look: ({ look }, value: unknown): Patch => ({ look: keepIfSame(look, checkLook(value || {})) }),

  landmarks: ({ landmarks }, value: unknown): Patch => ({
    landmarks: keepIfSame(landmarks, checkLandmarks(value ?? [])),
  }),

  bodies({ bodies, selectedBody }, value: unknown): Patch {
    const next = checkViewerBodies(value ?? [], bodies);
    if (!next && !bodies?.length) return undefined;
    return { bodies: next, selectedBody: next?.length === bodies?.length ? selectedBody : undefined };
  },

  xrays: ({ xrays }, value: Optional<readonly XrayView[]>): Patch => ({ xrays: checkXrays(value ?? [], xrays) }),

  controls: ({ controls }, value: unknown): Patch => ({
    controls: keepIfSame(controls, checkControls(value ?? 'all')),
  }),

  keepTable: (_, value: unknown): Patch => ({ keepTable: Boolean(value) }),

  levels: ({ levels }, value: unknown): Patch => ({
    levels: keepIfSame(levels, value === null || value === undefined ? undefined : checkLevels(value)),
    levelsRequest: undefined,
  }),

  labels(state, value: Optional<ScanSource | FileList | Labels>): Patch {
    const src = sourceOf<ScanSource | Labels>(value);
    if (src) return isSameSource(src, hostLabels(state)) ? undefined : { labelRequest: { src } };
    return state.labelRequest && { ...withLabels(state), labelRequest: undefined };
  },

  structures: (_, value: unknown): Patch => ({ structureRequest: { choices: checkStructureChoices(value ?? []) } }),
} satisfies Record<string, (state: State, value: never) => Patch>;

export type PropertyName = keyof typeof SETTERS;

export const PROPERTIES = Object.keys(SETTERS) as PropertyName[];

/** One for each property whose value can be written as text. */
export const ATTRIBUTES = PROPERTIES.filter((name) => !['volume', 'bodies', 'xrays'].includes(name)).map((name) =>
  name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
);
