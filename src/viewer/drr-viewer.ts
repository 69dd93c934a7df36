import { refuseOption } from '../core/error.js';
import type { Geometry } from '../geometry/geometry.js';
import { BACKENDS, type ProjectorOptions } from '../projector/types.js';
import type { LookOptions } from '../radiograph/look.js';
import type { XrayView } from '../register/types.js';
import type { Plan } from '../radiotherapy/plan.js';
import { createVolume } from '../volume/create-volume.js';
import type { Labels } from '../volume/labels/labels.js';
import type { Levels, Volume } from '../volume/volume.js';
import { checkViewerBodies, copyBodies, type PlacedBody, type ViewerBody } from './bodies/bodies.js';
import { currentGeometry, currentView, withGeometry, withView } from './camera/actions.js';
import { changeView } from './camera/change-view.js';
import { DEFAULT_VIEW, type View, type ViewInput } from './camera/view.js';
import { parseJson } from './check.js';
import { checkControls, type Control } from './controls.js';
import { activeLabelRequest, withLabels } from './labels/label-request.js';
import {
  checkStructureChoices,
  shownStructures,
  type ShownStructure,
  type StructureChoice,
} from './labels/structures.js';
import { checkLandmarks, type Landmark } from './landmarks/landmarks.js';
import { checkLevels } from './levels/levels.js';
import { checkLook, type ViewerLook } from './look.js';
import { mount } from './mount.js';
import { volumeOf } from './scan/prepare.js';
import { UNMOUNTED, initialState, type Context, type ScanSource, type State } from './state.js';
import { createStore } from './store.js';
import { checkXrays, type Alignment, type AlignOptions } from './xrays/xrays.js';

/** In the order in which those that were set before the element was defined take effect. */
const PROPERTIES = [
  'backend',
  'src',
  'volume',
  'plan',
  'beam',
  'view',
  'geometry',
  'look',
  'landmarks',
  'bodies',
  'xrays',
  'controls',
  'keepTable',
  'levels',
  'labels',
  'structures',
] as const;

// A server that renders the page imports this module too.
const Base = (globalThis.HTMLElement ?? class {}) as typeof HTMLElement;

const listOf = (src: unknown): unknown[] =>
  (Array.isArray(src) ? src : [src]).map((part) => (part instanceof URL ? part.href : part));
const isSameList = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((part, i) => part === b[i]);
const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** `<drr-viewer>`. A property that is given a bad value throws; a bad attribute gives `drr-error`. */
export class DrrViewer extends Base {
  static readonly observedAttributes = [
    'src',
    'plan',
    'beam',
    'view',
    'geometry',
    'look',
    'landmarks',
    'controls',
    'keep-table',
    'levels',
    'labels',
    'structures',
    'backend',
  ];

  readonly #store = createStore<State>(initialState());
  #mounted?: AbortController;
  #context?: Context;
  #plan?: { src: ScanSource | Plan };
  /** Properties that were set before the element was defined would shadow the accessors, so they are set again. */
  #early = PROPERTIES.filter((name) => Object.hasOwn(this, name)).map((name) => {
    const value = this[name];
    delete this[name];
    return [name, value] as const;
  });

  /** A URL, a file, bytes or a list of them; or `builtin:chest`, `builtin:chest-plan` or `builtin:shepp-logan`. */
  get src(): ScanSource | null {
    return this.#store.state.request?.src ?? null;
  }
  set src(value: ScanSource | FileList | null | undefined) {
    const src = value instanceof FileList || Array.isArray(value) ? [...value] : value;
    const [{ request }, plan] = [this.#store.state, this.#plan];
    if (!src || !listOf(src).length) this.#store.set({ request: request?.src ? plan && { plan } : request });
    else if (!isSameList(listOf(src), listOf(request?.src))) this.#store.set({ request: { src, plan } });
  }

  /** The scan that is open, with its table. One that is set is used without a copy. */
  get volume(): Volume | null {
    return this.#store.state.request?.volume ?? volumeOf(this.#store.state) ?? null;
  }
  set volume(volume: Volume | null | undefined) {
    const [{ request }, plan] = [this.#store.state, this.#plan];
    if (!volume) this.#store.set({ request: request?.volume ? plan && { plan } : request });
    else if (volume !== request?.volume) {
      const checked = createVolume(volume);
      const isComplete =
        Array.isArray(volume.warnings) &&
        Array.isArray(volume.indexToWorld) &&
        Array.isArray(volume.dims) &&
        volume.unit;
      this.#store.set({ request: { volume: isComplete ? volume : { ...volume, ...checked }, plan } });
    }
  }

  /** A radiotherapy plan for the scan: what `loadPlan` takes, or what it gives. One among `src`'s files needs none. */
  get plan(): ScanSource | Plan | null {
    return this.#plan?.src ?? null;
  }
  set plan(value: ScanSource | Plan | null | undefined) {
    const src = (Array.isArray(value) ? value.length && [...value] : value) || undefined;
    if (isSameList(listOf(src), listOf(this.#plan?.src))) return;
    const { request } = this.#store.state;
    const plan = (this.#plan = src ? { src } : undefined);
    this.#store.set({ request: (plan ?? request?.src ?? request?.volume) ? { ...request, plan } : undefined });
  }

  /** The number of the plan's beam that is shown. By default the first. */
  get beam(): number | null {
    const { beamSettings, beamRequest } = this.#store.state;
    return (beamSettings ?? beamRequest)?.number ?? null;
  }
  set beam(value: number | string | null | undefined) {
    const number = value === 0 || value ? Number(value) : undefined;
    if (number !== undefined && !Number.isInteger(number)) refuseOption("beam must be a beam's number.");
    const { beamSettings, beamRequest } = this.#store.state;
    const isNew = number !== beamRequest?.number || (beamSettings && number !== beamSettings.number);
    if (isNew) this.#store.set({ beamRequest: number === undefined ? number : { number } });
  }

  /** Set a name, angles as text, or the fields to change. */
  get view(): View {
    return structuredClone(currentView(this.#store.state));
  }
  set view(input: ViewInput | null | undefined) {
    const { state } = this.#store;
    if (isSame(input, currentView(state))) return;
    const patch = withView(state, input || DEFAULT_VIEW, false);
    const home = changeView(state.home?.view ?? DEFAULT_VIEW, input || DEFAULT_VIEW);
    // A framework sets its properties again at each render, and may set those it was not given to nothing.
    const given = input ? undefined : state.given;
    const view = isSame(patch.view, state.view) ? state.view : patch.view;
    this.#store.set({ ...patch, view, given, home: { view: home, given } });
  }

  /** That of the full-quality picture. One that is set is shown exactly, until the view changes. */
  get geometry(): Geometry | null {
    return structuredClone(currentGeometry(this.#store.state)) ?? null;
  }
  set geometry(value: Geometry | null | undefined) {
    const { view, home } = this.#store.state;
    const given = value === null || value === undefined ? undefined : withGeometry(value).given;
    if (!isSame(given, this.#store.state.given)) {
      this.#store.set({ given, projections: undefined, home: { view: home?.view ?? view, given } });
    }
  }

  /** Set a preset's name, or changes to a preset. */
  get look(): ViewerLook {
    return structuredClone(this.#store.state.look);
  }
  set look(value: LookOptions | null | undefined) {
    const look = checkLook(value || {});
    if (!isSame(look, this.#store.state.look)) this.#store.set({ look });
  }

  get landmarks(): Landmark[] {
    return structuredClone(this.#store.state.landmarks);
  }
  set landmarks(value: Landmark[] | null | undefined) {
    const landmarks = checkLandmarks(value ?? []);
    if (!isSame(landmarks, this.#store.state.landmarks)) this.#store.set({ landmarks });
  }

  /** Meshes and volumes beside the scan, each with its pose. Those that the user added are among them. */
  get bodies(): PlacedBody[] {
    return copyBodies(this.#store.state.bodies);
  }
  set bodies(value: readonly ViewerBody[] | null | undefined) {
    const { bodies, selectedBody } = this.#store.state;
    const next = checkViewerBodies(value ?? [], bodies);
    if (!next && !bodies?.length) return;
    this.#store.set({ bodies: next, selectedBody: next?.length === bodies?.length ? selectedBody : undefined });
  }

  /** One or two X-rays to compare the scan with, as `register` takes them. Their pixels are used without a copy. */
  get xrays(): XrayView[] {
    return [...(this.#store.state.xrays ?? [])];
  }
  set xrays(value: readonly XrayView[] | null | undefined) {
    const xrays = checkXrays(value ?? [], this.#store.state.xrays);
    this.#store.set({ xrays });
  }

  /** Moves the scan, or the selected body, until it matches `xrays`. Heed `trusted`. */
  async align(options?: AlignOptions): Promise<Alignment> {
    const { alignXrays } = await import('./xrays/align.js');
    return alignXrays(this.#context ?? refuseOption('align needs the viewer on a page.'), options);
  }

  /** The controls that show. */
  get controls(): Control[] {
    return [...this.#store.state.controls];
  }
  set controls(value: readonly Control[] | string | boolean | null | undefined) {
    this.#store.set({ controls: checkControls(value ?? 'all') });
  }

  /** Leaves a CT's table in the picture. */
  get keepTable(): boolean {
    return this.#store.state.keepTable;
  }
  set keepTable(value: boolean) {
    this.#store.set({ keepTable: Boolean(value) });
  }

  /** The file's values for air and water, in place of those that the loader finds. They hold for one scan. */
  get levels(): Levels | null {
    return structuredClone(this.#store.state.levels) ?? null;
  }
  set levels(value: Levels | null | undefined) {
    const levels = value === null || value === undefined ? undefined : checkLevels(value);
    this.#store.set({
      levels: isSame(levels, this.#store.state.levels) ? this.#store.state.levels : levels,
      levelsRequest: undefined,
    });
  }

  /** A segmentation of the scan that is open or opening: what `loadLabels` takes, or what it gave. */
  get labels(): ScanSource | Labels | null {
    const { state } = this.#store;
    const request = activeLabelRequest(state);
    return (request && !request.isBesideScan ? request.src : state.labels) ?? null;
  }
  set labels(value: ScanSource | FileList | Labels | null | undefined) {
    const { state } = this.#store;
    const src = value instanceof FileList || Array.isArray(value) ? [...value] : value;
    if (src && listOf(src).length) {
      if (!isSameList(listOf(src), listOf(this.labels))) this.#store.set({ labelRequest: { src } });
    } else if (state.labelRequest) this.#store.set({ ...withLabels(state), labelRequest: undefined });
  }

  /** The labels' structures, and how each is shown. Those that a list does not mention are shown as they are. */
  get structures(): ShownStructure[] {
    return shownStructures(this.#store.state);
  }
  set structures(value: StructureChoice[] | null | undefined) {
    this.#store.set({ structureRequest: { choices: checkStructureChoices(value ?? []) } });
  }

  /** Where rays are cast, as `createProjector` takes it. */
  get backend(): NonNullable<ProjectorOptions['backend']> {
    return this.#store.state.backend;
  }
  set backend(value: ProjectorOptions['backend'] | null) {
    const backend = value || 'auto';
    if (!BACKENDS.includes(backend)) refuseOption(`backend must be one of ${BACKENDS.join(', ')}.`);
    this.#store.set({ backend });
  }

  /** Sets a property for an attribute or an early value. There is no caller to catch an error, so it is emitted. */
  #assign(name: string, value: () => unknown): void {
    try {
      Reflect.set(this, name, value());
    } catch (error) {
      this.#store.set({ error: error as Error });
    }
  }

  attributeChangedCallback(name: string, _: string | null, text: string | null): void {
    if (name === 'keep-table') this.keepTable = text !== null;
    else this.#assign(name, () => (text && /^\s*[[{]/.test(text) ? parseJson(`The attribute ${name}`, text) : text));
  }

  connectedCallback(): void {
    for (const [name, value] of this.#early.splice(0)) this.#assign(name, () => value);
    if (this.#mounted) return;
    this.#mounted = new AbortController();
    this.#context = mount(this, this.#store, this.#mounted.signal);
  }

  disconnectedCallback(): void {
    // An element that is only moved is back by then, and keeps its scan.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#mounted?.abort();
      this.#mounted = this.#context = undefined;
      const { scan, labels, labelRequest } = this.#store.state;
      // A built-in scan brings its labels again.
      this.#store.set({ ...UNMOUNTED, labels: scan?.isSynthetic && !labelRequest ? undefined : labels });
    });
  }
}
