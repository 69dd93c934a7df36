// The element's public face. setters.ts has what each property does, and mount.ts starts the parts.
import { refuseOption } from '../core/error.js';
import type { Geometry } from '../geometry/geometry.js';
import type { ProjectorOptions } from '../projector/types.js';
import type { LookOptions } from '../radiograph/look.js';
import type { Plan } from '../radiotherapy/plan.js';
import type { XrayView } from '../register/types.js';
import type { Labels } from '../volume/labels/labels.js';
import type { AirWaterLevels, Volume } from '../volume/volume.js';
import { copyBodies, type PlacedBody, type ViewerBody } from './bodies/bodies.js';
import { currentGeometry, currentView } from './camera/actions.js';
import type { View, ViewInput } from './camera/view.js';
import { hasOwn, parseJson } from './check.js';
import type { Control } from './controls.js';
import { hostLabels } from './labels/label-request.js';
import { shownStructures, type ShownStructure, type StructureChoice } from './labels/structures.js';
import type { Landmark } from './landmarks/landmarks.js';
import type { ViewerLook } from './look.js';
import { mount } from './mount.js';
import { volumeOf } from './scan/prepare.js';
import { ATTRIBUTES, PROPERTIES, SETTERS, type PropertyName } from './setters.js';
import { UNMOUNTED, initialState, type Context, type ScanSource, type State } from './state.js';
import { createStore } from './store.js';
import type { ViewerStrings } from './strings/translate.js';
import type { Alignment, AlignOptions } from './xrays/xrays.js';

// A server that renders the page imports this module too.
const Base = (globalThis.HTMLElement ?? class {}) as typeof HTMLElement;

/** `<drr-viewer>`. A property that is given a bad value throws; a bad attribute gives `drr-error`. */
export class DrrViewer extends Base {
  static readonly observedAttributes = ATTRIBUTES;

  readonly #store = createStore<State>(initialState());
  #mounted?: AbortController;
  #context?: Context;
  /** Properties that were set before the element was defined would shadow the accessors, so they are set again. */
  #early = PROPERTIES.filter((name) => hasOwn(this, name)).map((name) => {
    const value = this[name];
    delete this[name];
    return [name, value] as const;
  });

  /** A URL, a file, bytes or a list of them; or `builtin:chest`, `builtin:chest-plan` or `builtin:shepp-logan`. */
  get src(): ScanSource | null {
    return this.#store.state.request?.src ?? null;
  }
  set src(value: ScanSource | FileList | null | undefined) {
    this.#set('src', value);
  }

  /** The scan that is open, with its table. One that is set is used without a copy. */
  get volume(): Volume | null {
    return this.#store.state.request?.volume ?? volumeOf(this.#store.state) ?? null;
  }
  set volume(volume: Volume | null | undefined) {
    this.#set('volume', volume);
  }

  /** A radiotherapy plan for the scan: what `loadPlan` takes, or what it gives. One among `src`'s files needs none. */
  get plan(): ScanSource | Plan | null {
    return this.#store.state.hostPlan?.src ?? null;
  }
  set plan(value: ScanSource | Plan | null | undefined) {
    this.#set('plan', value);
  }

  /** The number of the plan's beam that is shown. By default the first. */
  get beam(): number | null {
    const { beamSettings, beamRequest } = this.#store.state;
    return (beamSettings ?? beamRequest)?.number ?? null;
  }
  set beam(value: number | string | null | undefined) {
    this.#set('beam', value);
  }

  /** Set a name, angles as text, or the fields to change. */
  get view(): View {
    return structuredClone(currentView(this.#store.state));
  }
  set view(input: ViewInput | null | undefined) {
    this.#set('view', input);
  }

  /** That of the full-quality picture. One that is set is shown exactly, until the view changes. */
  get geometry(): Geometry | null {
    return structuredClone(currentGeometry(this.#store.state)) ?? null;
  }
  set geometry(value: Geometry | null | undefined) {
    this.#set('geometry', value);
  }

  /** Set a preset's name, or changes to a preset. */
  get look(): ViewerLook {
    return structuredClone(this.#store.state.look);
  }
  set look(value: LookOptions | null | undefined) {
    this.#set('look', value);
  }

  get landmarks(): Landmark[] {
    return structuredClone(this.#store.state.landmarks);
  }
  set landmarks(value: Landmark[] | null | undefined) {
    this.#set('landmarks', value);
  }

  /** Meshes and volumes beside the scan, each with its pose. Those that the user added are among them. */
  get bodies(): PlacedBody[] {
    return copyBodies(this.#store.state.bodies);
  }
  set bodies(value: readonly ViewerBody[] | null | undefined) {
    this.#set('bodies', value);
  }

  /** One or two X-rays to compare the scan with, as `register` takes them. Their pixels are used without a copy. */
  get xrays(): XrayView[] {
    return [...(this.#store.state.xrays ?? [])];
  }
  set xrays(value: readonly XrayView[] | null | undefined) {
    this.#set('xrays', value);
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
    this.#set('controls', value);
  }

  /** Leaves a CT's table in the picture. */
  get keepTable(): boolean {
    return this.#store.state.keepTable;
  }
  set keepTable(value: boolean) {
    this.#set('keepTable', value);
  }

  /** The file's values for air and water, in place of those that the loader finds. They hold for one scan. */
  get levels(): AirWaterLevels | null {
    return structuredClone(this.#store.state.levels) ?? null;
  }
  set levels(value: AirWaterLevels | null | undefined) {
    this.#set('levels', value);
  }

  /** A segmentation of the scan that is open or opening: what `loadLabels` takes, or what it gave. */
  get labels(): ScanSource | Labels | null {
    return hostLabels(this.#store.state) ?? null;
  }
  set labels(value: ScanSource | FileList | Labels | null | undefined) {
    this.#set('labels', value);
  }

  /** The labels' structures, and how each is shown. Those that a list does not mention are shown as they are. */
  get structures(): ShownStructure[] {
    return shownStructures(this.#store.state);
  }
  set structures(value: StructureChoice[] | null | undefined) {
    this.#set('structures', value);
  }

  /** Where rays are cast, as `createProjector` takes it. */
  get backend(): NonNullable<ProjectorOptions['backend']> {
    return this.#store.state.backend;
  }
  set backend(value: ProjectorOptions['backend'] | null) {
    this.#set('backend', value);
  }

  /** Replacements for the texts that it shows, by the English text. `skiagram/strings.json` lists the texts. */
  get strings(): ViewerStrings {
    return structuredClone(this.#store.state.strings ?? {});
  }
  set strings(value: ViewerStrings | null | undefined) {
    this.#set('strings', value);
  }

  #set(name: PropertyName, value: unknown): void {
    this.#store.set(SETTERS[name](this.#store.state, value as never) ?? {});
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
