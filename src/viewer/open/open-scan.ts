// From a request to a scan. What was open stays until the next one is whole.
import { detailsOf, refuseOption, SkiagramError } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import type { LoadedScan } from '../../io/loader/read-volume.js';
import type { Labels } from '../../volume/labels/labels.js';
import type { Volume } from '../../volume/volume.js';
import { contains, scanBoundsOf } from '../camera/camera.js';
import { UNPLACED, type View } from '../camera/view.js';
import { activeLabelRequest, withLabels } from '../labels/label-request.js';
import { landmarksFromCode } from '../landmarks/landmarks.js';
import { applyLevels, levelsFor } from '../levels/levels.js';
import type { OpenPlan } from '../plan/open-plan.js';
import type { Context, Question, ScanRequest, OpenScan, State } from '../state.js';

export const EXAMPLE_PLAN = 'builtin:chest-plan';
export const BUILT_IN: Record<string, string> = {
  'builtin:chest': 'Chest',
  [EXAMPLE_PLAN]: 'Chest with a radiotherapy plan',
  'builtin:shepp-logan': 'Shepp-Logan phantom',
};
const SHEPP_LOGAN_SIZE = 256;

export const isBuiltIn = (src: unknown): boolean => typeof src === 'string' && src.startsWith('builtin:');

export type ReadScan = Partial<LoadedScan> & { volume: Volume; labels?: Labels; plan?: OpenPlan; question?: Question };

export async function readRequest(
  request: ScanRequest,
  open: OpenScan | undefined,
  options: TaskOptions,
): Promise<ReadScan> {
  const { src, series, unit, spacing, volume } = request;
  // Another spacing alone needs no second reading.
  const isOpen = open && open.request.src === src && open.request.series === series && open.request.unit === unit;
  const known = volume ?? (spacing && isOpen ? (open.original ?? open.volume) : undefined);
  if (known && spacing)
    return { volume: (await import('../../volume/spacing.js')).withSpacing(known, spacing), uid: open?.uid };
  if (known) return { volume: known };
  if (src === 'builtin:chest') return (await import('../../phantom/chest.js')).labelledChest(options);
  if (src === 'builtin:shepp-logan') {
    const { sheppLogan } = await import('../../phantom/shepp-logan.js');
    return { volume: await sheppLogan(SHEPP_LOGAN_SIZE, options) };
  }
  if (isBuiltIn(src)) refuseOption(`There is no ${src}. There are ${Object.keys(BUILT_IN).join(', ')}.`);
  const { loadScan } = await import('../../io/loader/load-volume.js');
  return loadScan(src!, { series, unit, spacing, ...options });
}

/** The code for radiotherapy is fetched only once a plan is asked for, or turns up among the files. */
async function read(context: Context, request: ScanRequest, options: TaskOptions): Promise<ReadScan> {
  const { scan } = context.state;
  const reading = request.plan || request.src === EXAMPLE_PLAN ? undefined : readRequest(request, scan, options);
  const needsPlan = await reading?.then(
    ({ hasPlan }) => !!(hasPlan || scan?.plan),
    (error) => !!detailsOf(error).hasPlan,
  );
  if (needsPlan === false) return reading!;
  return (await import('../plan/open-plan.js')).readExport(context, request, reading, options);
}

/** The angles and the look go on to the next scan. What was chosen for the last one does not. */
function resetForScan(
  state: State,
  { request, bounds }: OpenScan,
  { labels, mayHaveLabels, question }: ReadScan,
): Partial<State> {
  const { view, home, choices, chosenFor } = state;
  if (chosenFor === request) return { labels: state.labels ?? labels };
  const isOutsideScan = ({ isocenter }: View): boolean => !!chosenFor && !!isocenter && !contains(bounds, isocenter);
  const beside = mayHaveLabels ? { src: request.src!, isBesideScan: true } : undefined;
  return {
    chosenFor: request,
    view: state.isPlacedByUser || isOutsideScan(view) ? { ...view, ...UNPLACED } : view,
    home: home && isOutsideScan(home.view) ? { ...home, view: { ...home.view, ...UNPLACED } } : home,
    isPlacedByUser: false,
    landmarks: landmarksFromCode(state.landmarks),
    // A zoom and a collimator suit one scan. Those of a link are meant for the first.
    ...(chosenFor && { collimation: undefined, secondView: state.secondView && {} }),
    choices: choices?.src === request.src ? choices : undefined,
    labelRequest: activeLabelRequest(state) ?? beside,
    question,
    isSpacingOpen: false,
    labels,
    labelModes: new Map(),
    outlined: new Set(),
    unit: undefined,
    crop: undefined,
    ruler: undefined,
  };
}

export function openScans(context: Context): void {
  const { state, set } = context;
  const giveUp = (): void => set({ request: state.scan?.request, loading: undefined });
  const cleared = { shown: undefined, frame: undefined, loading: undefined };
  let isFirst = true;

  context.follow(['request'], async (signal) => {
    const { request } = state;
    if (request === state.scan?.request) return set({ loading: undefined });
    if (!request)
      return set({
        ...cleared,
        ...withLabels(state),
        labelRequest: activeLabelRequest(state),
        question: undefined,
        scan: undefined,
        chosenFor: undefined,
        choices: undefined,
      });
    const onProgress: TaskOptions['onProgress'] = (progress) => {
      if (!signal.aborted) set({ loading: { ...progress, cancel: giveUp } });
    };
    // An error from before the first scan is about an attribute, and still holds.
    if (!isFirst) set({ error: undefined, isChoosing: false, question: undefined });
    isFirst = false;
    onProgress({ stage: 'Opening' });
    try {
      const loaded = await read(context, request, { signal, onProgress });
      const { volume, uid, plan } = loaded;
      signal.throwIfAborted();
      const opened = { request, volume, uid, plan, bounds: scanBoundsOf(volume), isSynthetic: isBuiltIn(request.src) };
      const levels = levelsFor(state, request);
      const scan = levels ? await applyLevels(opened, levels, signal) : opened;
      set({ ...resetForScan(state, scan, loaded), ...cleared, scan, levels: levelsFor(state, request) });
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof SkiagramError && error.series) {
        set({ choices: { src: request.src!, plan: request.plan, series: error.series }, isChoosing: true });
      }
      giveUp();
      context.fail(error);
    }
  });
}
