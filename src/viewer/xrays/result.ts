// The result in numbers and in plain words.
import { motionOf } from '../../geometry/motion.js';
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { nameAt } from '../bodies/bodies.js';
import { selectedOf } from '../bodies/edit.js';
import { toTenths } from '../camera/measure.js';
import type { Context } from '../state.js';
import { h, type Child } from '../ui/dom.js';
import { alignmentAt, frameCountOf, ownMiddleOf, patientPoseOf, shownAlignmentOf } from './comparison.js';

const fixed = (value: number): string => toTenths(value).toFixed(1).replace('-', '−');

function motionTable({ state, t }: Context): HTMLElement {
  const { translation, rotation } = motionOf(selectedOf(state)?.pose ?? patientPoseOf(state), ownMiddleOf(state));
  const row = (name: string, values: number[]): HTMLElement =>
    h('tr', {}, h('th', { scope: 'row' }, name), ...values.map((value) => h('td', {}, fixed(value))));
  const title = t(
    'The shift of its middle, and turns about x, then y, then z. In DICOM, x is left, y back and z head.',
  );
  const axes = ['x', 'y', 'z'].map((name) => h('th', { scope: 'col' }, name));
  const corner = h('th', { scope: 'col' }, selectedOf(state) ? t('In the scan') : t('Patient'));
  return h(
    'table',
    { title },
    h('tr', {}, corner, ...axes),
    row(t('Shift (mm)'), translation),
    row(t('Turn (°)'), rotation),
  );
}

function verdictOf({ state, t }: Context): Child[] {
  const result = shownAlignmentOf(state);
  if (state.aligning) return [];
  if (!result) {
    const body = selectedOf(state);
    const name = body && nameAt(body, state.selectedBody!, t);
    if (name) return [h('p', {}, t('Align moves only {name}. Deselect it to align the patient.', { name }))];
    const isMoved = patientPoseOf(state) !== IDENTITY_POSE;
    return [h('p', {}, isMoved ? t('This pose has not been checked. Press Align.') : t('Not aligned yet.'))];
  }
  const isAssumed = state.xrays!.some(({ notes }) => notes?.length);
  const score = result.score.toFixed(2);
  const words = result.trusted
    ? t('Aligned. No other pose that was tried fits as well. Match {score} of 1.', { score })
    : t('Do not rely on this result. Match {score} of 1.', { score });
  return [
    h('p', { class: `verdict ${result.trusted ? 'trusted' : 'doubt'}` }, words),
    result.trusted &&
      isAssumed &&
      h('p', { class: 'doubt' }, t('The numbers are only as right as what was assumed below.')),
    ...result.warnings.map((warning) => h('p', { class: 'doubt' }, t.message(warning))),
  ];
}

function trackedLine({ state, t }: Context): Child {
  const results = Array.from({ length: frameCountOf(state) }, (_, frame) => alignmentAt(state, frame));
  const doubted = results.flatMap((result, frame) => (result?.trusted === false ? frame : []));
  const count = results.filter(Boolean).length;
  const values = { done: count, all: results.length, frames: doubted.join(', ') };
  if (count < 2) return undefined;
  return doubted.length
    ? h('p', { class: 'doubt' }, t('{done} of {all} frames are done. Not to be relied on: {frames}.', values))
    : h('p', {}, t('{done} of {all} frames are done.', values));
}

export function resultLines(context: Context): Child[] {
  const { state, t } = context;
  const xray = selectedOf(state) ? undefined : state.xrays!.find(({ describe }) => describe);
  const more = xray?.describe!(patientPoseOf(state), t, !!shownAlignmentOf(state)?.trusted);
  return [...verdictOf(context), motionTable(context), more && h('p', {}, more), trackedLine(context)];
}
