import { IDENTITY_POSE } from '../../geometry/pose.js';
import { checkViews } from '../../register/check-views.js';
import { withView } from '../camera/actions.js';
import { forEachPane } from '../features/hooks.js';
import { inputOf } from '../labels/label-request.js';
import { addSidePanel } from '../panels/side-panel.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { displayOf } from './comparison.js';
import { poseInBeams } from './first-pose.js';
import { addXrayLayer } from './layer.js';
import { createXrayPanel } from './panel.js';
import css from './xrays.css?inline';

/** Starts a comparison afresh for other X-rays or another scan. The pose lasts as long as one X-ray stays. */
function followXrays(context: Context): void {
  const { state, set, watch } = context;
  watch(['xrays', 'scan'], ({ xrays, scan, compared, secondView }) => {
    if (xrays && (!scan || (xrays === compared?.xrays && scan.request === compared.request))) return;
    const cleared = { alignments: undefined, pickedPairs: undefined, patientHistory: undefined, xrayFrame: undefined };
    const isFewer = (compared?.xrays.length ?? 0) > 1 && xrays?.length !== 2;
    if (!xrays) {
      const view = compared && { ...withView(state, {}), secondView: isFewer ? undefined : secondView };
      return set({ ...cleared, ...view, compared: undefined, patientPose: undefined, xrayDisplay: undefined });
    }
    if (xrays.some(({ scanInput }) => scanInput && scanInput !== inputOf(scan!.request)))
      return set({ xrays: undefined });
    try {
      checkViews(xrays);
    } catch (error) {
      set({ xrays: compared?.xrays });
      return context.fail(error);
    }
    const stays = scan!.request === compared?.request && xrays.some((xray) => compared.xrays.includes(xray));
    const pose = (stays && state.patientPose) || IDENTITY_POSE;
    const geometries = xrays.map(({ geometry }) => geometry);
    const patientPose = poseInBeams(geometries, scan!.volume, pose);
    set({
      ...cleared,
      compared: { xrays, request: scan!.request },
      patientPose,
      projections: undefined,
      secondView: xrays.length > 1 ? (secondView ?? {}) : isFewer ? undefined : secondView,
      ...(patientPose !== pose && {
        hint: { text: msg('The scan lay outside the X-ray, so it was moved into the beam.') },
      }),
    });
  });
}

export function start(context: Context): void {
  const root = context.host.shadowRoot!;
  const stage = root.querySelector('.stage')!;
  adoptStyles(root, css);
  followXrays(context);
  addSidePanel(context, createXrayPanel, 'compared');
  forEachPane(context, (pane, index) => addXrayLayer(context, pane, index));
  context.watch(['selectedBody'], () => context.set({ pickedPairs: undefined }));
  context.watch(['compared', 'xrayDisplay'], (state) =>
    stage.classList.toggle('side-by-side', !!state.compared && displayOf(state).mode === 'side'),
  );
}
