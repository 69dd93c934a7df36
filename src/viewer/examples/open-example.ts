// Going into an example, and out of it. Nothing of one stays in the next, or in the visitor's own scan.
import { DEFAULT_VIEW } from '../camera/view.js';
import { activeLabelRequest } from '../labels/label-request.js';
import { DEFAULT_LOOK } from '../look.js';
import { fromFragment, restoreView } from '../save/saved-view.js';
import { initialState, UNMOUNTED, type Context, type ScanRequest, type State } from '../state.js';
import { CHEST, EXAMPLES, type ExampleRequest } from './examples.js';

/** The open scan's own fields, and those of the page and the device. */
const KEPT: (keyof State)[] = [
  'example',
  'request',
  'chosenFor',
  'labels',
  'controls',
  'backend',
  'size',
  'strings',
  'language',
];

/** Of the fields that do not last. Frames would go on drawing `posed` until the next bodies are on the device. */
const PASSING: (keyof State)[] = ['question', 'error', 'hint', 'sliceBox', 'posed'];

/** All other lasting fields at their defaults, so that a field which is added later cannot be forgotten here. */
function blankState(state: State): Partial<State> {
  const keys = (Object.keys(state) as (keyof State)[]).filter((key) => !(key in UNMOUNTED) && !KEPT.includes(key));
  const defaults: Partial<State> = initialState();
  return Object.fromEntries([...keys, ...PASSING].map((key) => [key, defaults[key]]));
}

/** What an example sets that would otherwise go on to the next scan. */
const LEFT: Partial<State> = {
  example: undefined,
  exampleBodies: undefined,
  view: DEFAULT_VIEW,
  given: undefined,
  home: undefined,
  look: DEFAULT_LOOK,
  secondView: undefined,
  bodies: undefined,
  posed: undefined,
  bodyHistory: undefined,
  selectedBody: undefined,
  xrays: undefined,
};

/** The chest takes a second to make, so it stays open unless it has a plan, another voxel size or other labels. */
function requestFor({ request, scan, labelRequest, dropped }: State, src: string): ScanRequest {
  const isPlain = request?.src === src && !request.spacing && !request.plan && !labelRequest && !dropped;
  return isPlain && !(scan?.request === request && scan.plan) ? request : { src };
}

/** Whether an example would discard something that the visitor added. Moving what an example brought is no such work. */
export function holdsWork(state: State): boolean {
  const { bodies = [], exampleBodies = [], xrays = [], landmarks, labelModes, crop, projections } = state;
  return !!(
    bodies.length > exampleBodies.length ||
    bodies.some(({ name }) => !exampleBodies.includes(name)) ||
    // Simulated X-rays describe their true pose.
    xrays.some(({ describe }) => !describe) ||
    activeLabelRequest(state) ||
    landmarks.length ||
    labelModes.size ||
    crop ||
    state.cancelVideo ||
    projections
  );
}

export function openExamples(context: Context): void {
  const { state, set, watch, follow, until } = context;
  /** Of the example's scan. */
  let request: ScanRequest | undefined;
  const giveUp = (): void => set({ example: undefined });

  async function open({ name }: ExampleRequest, signal: AbortSignal): Promise<void> {
    const [example, before] = [name && EXAMPLES[name], state.request];
    const code = await example?.load();
    signal.throwIfAborted();
    // The visitor has opened something else meanwhile.
    if (state.request !== before) return giveUp();
    state.aligning?.cancel?.();
    state.cancelVideo?.();
    request = requestFor(state, example?.src ?? CHEST);
    set({ ...blankState(state), request });
    await until(['scan', 'request'], () => state.scan?.request === request || state.request !== request, signal);
    if (!code || state.request !== request) return giveUp();

    // A link that was copied in an example has the view of that moment.
    const link = fromFragment(location.hash);
    const linked = link && restoreView(link);
    const arranged = code.arrange(context, signal);
    set({
      home: { view: state.view, given: undefined },
      exampleBodies: state.bodies?.map((body) => body.name),
      ...linked,
    });
    await arranged;
  }

  follow(['example'], async (signal) => state.example && open(state.example, signal));
  watch(['scan', 'example'], ({ scan, example }) => {
    if (!example) request = undefined;
    if (request && scan && scan.request !== request && state.request !== request) set(LEFT);
  });
}
