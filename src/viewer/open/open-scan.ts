// From a request to a scan. What was open stays until the next one is whole.
import { refuseOption, SkiagramError } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import type { Labels } from '../../volume/labels/labels.js';
import type { Volume } from '../../volume/volume.js';
import { contains, scanBoundsOf } from '../camera/camera.js';
import { UNPLACED, type View } from '../camera/view.js';
import { landmarksFromCode } from '../landmarks/landmarks.js';
import { applyLevels, levelsFor } from '../levels/levels.js';
import type { Context, ScanRequest, OpenScan, State } from '../state.js';

export const BUILT_IN: Record<string, string> = {
  'builtin:chest': 'Chest',
  'builtin:shepp-logan': 'Shepp-Logan phantom',
};
const SHEPP_LOGAN_SIZE = 256;

const isBuiltIn = (src: unknown): boolean => typeof src === 'string' && src.startsWith('builtin:');

async function read(
  { src, series, unit, volume }: ScanRequest,
  options: TaskOptions,
): Promise<{ volume: Volume; labels?: Labels }> {
  if (volume) return { volume };
  if (src === 'builtin:chest') return (await import('../../phantom/chest.js')).labelledChest(options);
  if (src === 'builtin:shepp-logan') {
    const { sheppLogan } = await import('../../phantom/shepp-logan.js');
    return { volume: await sheppLogan(SHEPP_LOGAN_SIZE, options) };
  }
  if (isBuiltIn(src)) refuseOption(`There is no ${src}. There are ${Object.keys(BUILT_IN).join(' and ')}.`);
  const { loadVolume } = await import('../../io/loader/load-volume.js');
  return { volume: await loadVolume(src!, { series, unit, ...options }) };
}

/** The angles and the look go on to the next scan. What was chosen for the last one does not. */
function resetForScan(state: State, { request, bounds }: OpenScan, labels?: Labels): Partial<State> {
  const { view, home, choices, chosenFor } = state;
  if (chosenFor === request) return { labels: state.labels ?? labels };
  const isOutsideScan = ({ isocenter }: View): boolean => !!chosenFor && !!isocenter && !contains(bounds, isocenter);
  return {
    chosenFor: request,
    view: state.isPlacedByUser || isOutsideScan(view) ? { ...view, ...UNPLACED } : view,
    home: home && isOutsideScan(home.view) ? { ...home, view: { ...home.view, ...UNPLACED } } : home,
    isPlacedByUser: false,
    landmarks: landmarksFromCode(state.landmarks),
    // A zoom and a collimator suit one scan. Those of a link are meant for the first.
    ...(chosenFor && { collimation: undefined, secondView: state.secondView && {} }),
    choices: choices?.src === request.src ? choices : undefined,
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
      return set({ ...cleared, scan: undefined, labels: undefined, chosenFor: undefined, choices: undefined });
    const onProgress: TaskOptions['onProgress'] = (progress) => {
      if (!signal.aborted) set({ loading: { ...progress, cancel: giveUp } });
    };
    // An error from before the first scan is about an attribute, and still holds.
    if (!isFirst) set({ error: undefined, isChoosing: false });
    isFirst = false;
    onProgress({ stage: 'Opening' });
    try {
      const { volume, labels } = await read(request, { signal, onProgress });
      signal.throwIfAborted();
      const opened = { request, volume, bounds: scanBoundsOf(volume), isSynthetic: isBuiltIn(request.src) };
      const levels = levelsFor(state, request);
      const scan = levels ? await applyLevels(opened, levels, signal) : opened;
      set({ ...resetForScan(state, scan, labels), ...cleared, scan, levels: levelsFor(state, request) });
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof SkiagramError && error.series) {
        set({ choices: { src: request.src!, series: error.series }, isChoosing: true });
      }
      giveUp();
      context.fail(error);
    }
  });
}
