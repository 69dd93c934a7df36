// The files of an alignment, as `skiagram register` writes them.
import { encodePng } from '../../io/write/png.js';
import { crossOut, drawOverlay } from '../../register/overlay.js';
import { overlayNames, toCsv, toPoseJson, toPoseTfm } from '../../register/pose-files.js';
import { download } from '../save/download.js';
import type { Context } from '../state.js';
import { alignmentAt, frameCountOf, movedPoseOf, ownMiddleOf, shownAlignmentOf, viewAt } from './comparison.js';
import { posedBodiesOf, untilUploaded } from './scene.js';

const UNCHECKED = { code: 'unchecked-pose', message: 'This pose was not found by an alignment.' };

export function savePose({ state }: Context): void {
  const [pose, pivot, xrays] = [movedPoseOf(state), ownMiddleOf(state), state.xrays!];
  const result = shownAlignmentOf(state) ?? { pose, trusted: false, warnings: [UNCHECKED] };
  const assumed = xrays.flatMap(({ notes = [] }) => notes.map((message) => ({ code: 'assumed-geometry', message })));
  const views = xrays.map((xray) => viewAt(xray, state.xrayFrame));
  download('pose.json', 'application/json', toPoseJson(result, pivot, assumed, views));
}

/** Programs do not show a comment, so the name carries the verdict too. */
export function saveTransform({ state }: Context): void {
  const isTrusted = !!shownAlignmentOf(state)?.trusted;
  const name = isTrusted ? 'pose.tfm' : 'pose-untrusted.tfm';
  download(name, 'application/octet-stream', toPoseTfm(movedPoseOf(state), isTrusted));
}

export async function saveOverlays(context: Context): Promise<void> {
  const { state } = context;
  await untilUploaded(context);
  const views = state.xrays!.map((xray) => viewAt(xray, state.xrayFrame));
  const isTrusted = shownAlignmentOf(state)?.trusted;
  const [body] = await posedBodiesOf(state);
  for (const [k, name] of overlayNames('pose', views.length).entries()) {
    const overlay = await drawOverlay(body, views[k]);
    if (!isTrusted) crossOut(overlay);
    download(name, 'image/png', encodePng(overlay));
  }
}

export function saveTrack({ state }: Context): void {
  const rows = Array.from({ length: frameCountOf(state) }, (_, frame) => {
    const result = alignmentAt(state, frame);
    return result ? toCsv([result], frame).slice(toCsv([]).length) : '';
  });
  download('poses.csv', 'text/csv', toCsv([]) + rows.join(''));
}
