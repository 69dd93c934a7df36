// Runs the registration on what is on screen, and shows each better pose as it is found.
import { linkedTo } from '../../core/abort.js';
import { refuseOption } from '../../core/error.js';
import { checkPose, type Pose } from '../../geometry/pose.js';
import type { PointPair, Registration, XrayView } from '../../register/types.js';
import { selectedOf } from '../bodies/edit.js';
import type { Context, State } from '../state.js';
import {
  changeDisplay,
  frameCountOf,
  inputsOf,
  isSamePose,
  movedPoseOf,
  moveTo,
  undoMove,
  viewAt,
} from './comparison.js';
import { posedBodiesOf, untilUploaded } from './scene.js';
import type { Alignment, AlignOptions } from './xrays.js';

const PROGRESS_MS = 100;
/** Frames take the device from the search. After each, it has the device for this many times as long. */
const SEARCH_SHARE = 3;

export const pairsIn = ({ pickedPairs = [] }: State, view: number): PointPair[] =>
  pickedPairs.flatMap(({ point, pixel, view: its }) => (pixel && its === view ? { point, pixel } : []));

function viewsOf(state: State, frame: number): XrayView[] {
  return state.xrays!.map((xray, k) => {
    const [view, picked] = [viewAt(xray, frame), frame === (state.xrayFrame ?? 0) ? pairsIn(state, k) : []];
    return picked.length ? { ...view, points: picked } : view;
  });
}

/** A blend of two pictures whose greys run opposite ways would cancel out. */
function matchGreys(context: Context, { views }: Registration): void {
  const { xrays, look } = context.state;
  changeDisplay(context, { inverted: xrays!.filter((_, k) => views[k].isDenseDark !== look.invert) });
}

/** Passes a pose on to `move`, unless the last one is still being drawn or has only just been. */
function createPoseShower(
  { state, watch }: Context,
  move: (pose: Pose) => void,
  signal: AbortSignal,
): (pose: Pose) => void {
  let [movedAt, nextAt] = [0, 0];
  function onFrame({ frame }: State): void {
    const now = performance.now();
    if (frame?.isFinal && nextAt === Infinity) nextAt = now + SEARCH_SHARE * (now - movedAt);
  }
  watch(['frame'], onFrame, signal);
  return (pose) => {
    if (performance.now() < nextAt || isSamePose(pose, movedPoseOf(state))) return;
    [movedAt, nextAt] = [performance.now(), Infinity];
    move(pose);
  };
}

/** With `isTracking`, goes on through the later frames. Gives the last frame's result. */
export async function alignXrays(context: Context, options: AlignOptions = {}, isTracking = false): Promise<Alignment> {
  const { state, set, host } = context;
  const start = options.start && checkPose('start', options.start);
  state.aligning?.cancel?.();
  const run = linkedTo(options.signal, context.signal);
  const { signal } = run;
  const cancel = (): void => run.abort(new DOMException('The alignment was cancelled.', 'AbortError'));
  /** What Undo and Cancel take back in one step. */
  let gesture = {};
  const lastGesture = (): unknown => (selectedOf(state) ? state.bodyHistory : state.patientHistory)?.gesture;
  signal.addEventListener('abort', () => lastGesture() === gesture && undoMove(context));
  set({ aligning: { stage: 'Preparing', cancel }, error: undefined });
  try {
    const [{ trackBody }] = await Promise.all([import('../../register/track.js'), untilUploaded(context, signal)]);
    await context.until(['xrays', 'compared'], () => state.xrays === state.compared?.xrays || !state.xrays, signal);
    if (!state.scan || !state.xrays) refuseOption('align needs a scan and xrays.');
    const [inputs, first] = [inputsOf(state), state.xrayFrame ?? 0];
    const body = selectedOf(state) && state.selectedBody;
    const isOutdated = (): boolean => inputsOf(state).some((input, k) => input !== inputs[k]);
    context.watch(['xrays', 'shown', 'bodies', 'selectedBody'], () => isOutdated() && cancel(), signal);
    const count = isTracking ? frameCountOf(state) - first : 1;
    const sequence = Array.from({ length: count }, (_, k) => viewsOf(state, first + k));
    const show = createPoseShower(context, (pose) => moveTo(context, pose, gesture), signal);
    let toldAt = 0;
    let last: Alignment | undefined;
    await trackBody(await posedBodiesOf(state), sequence, {
      start,
      signal,
      onProgress({ stage, fraction, pose, frame }) {
        if (signal.aborted || performance.now() < toldAt + PROGRESS_MS) return;
        toldAt = performance.now();
        const ofAll = { stage: `Frame ${frame + 1} of ${count}`, fraction: frame / count };
        set({ aligning: { ...(isTracking ? ofAll : { stage, fraction }), cancel } });
        if (!frame) show(pose);
      },
      onFrame(result, k) {
        signal.throwIfAborted();
        last = body === undefined ? result : { ...result, body };
        const alignments = Object.assign([...(state.alignments ?? [])], { [first + k]: { result: last, inputs } });
        set({ alignments, xrayFrame: first + k, pickedPairs: result.trusted || k ? undefined : state.pickedPairs });
        moveTo(context, result.pose, k ? alignments[first] : gesture);
        gesture = {};
        if (result.trusted && !k) matchGreys(context, result);
        const detail = { ...structuredClone(last), frame: first + k };
        host.dispatchEvent(new CustomEvent('drr-align', { detail, bubbles: true, composed: true }));
      },
    });
    return structuredClone(last!);
  } finally {
    cancel();
    run.unlink();
    if (state.aligning?.cancel === cancel) set({ aligning: undefined });
  }
}
