// The result in numbers and in plain words.
import { IDENTITY_POSE } from '../../geometry/pose.js';
import { motionOf } from '../../register/pose-files.js';
import { selectedOf } from '../bodies/edit.js';
import type { State } from '../state.js';
import { h, type Child } from '../ui/dom.js';
import { alignmentAt, frameCountOf, ownMiddleOf, patientPoseOf, shownAlignmentOf } from './comparison.js';

const fixed = (value: number): string => (Math.round(10 * value) / 10 + 0).toFixed(1).replace('-', '−');

function motionTable(state: State): HTMLElement {
  const { translation, rotation } = motionOf(selectedOf(state)?.pose ?? patientPoseOf(state), ownMiddleOf(state));
  const row = (name: string, values: number[]): HTMLElement =>
    h('tr', {}, h('th', { scope: 'row' }, name), ...values.map((value) => h('td', {}, fixed(value))));
  const title = 'The shift of its middle, and turns about x, then y, then z. In DICOM, x is left, y back and z head.';
  const axes = [selectedOf(state) ? 'In the scan' : '', 'x', 'y', 'z'].map((name) => h('th', { scope: 'col' }, name));
  return h('table', { title }, h('tr', {}, ...axes), row('Shift (mm)', translation), row('Turn (°)', rotation));
}

function verdictOf(state: State): Child[] {
  const result = shownAlignmentOf(state);
  if (state.aligning) return [];
  if (!result) {
    const isMoved = !selectedOf(state) && patientPoseOf(state) !== IDENTITY_POSE;
    return [h('p', {}, isMoved ? 'This pose has not been checked. Press Align.' : 'Not aligned yet.')];
  }
  const isAssumed = state.xrays!.some(({ notes }) => notes?.length);
  const score = `Match ${result.score.toFixed(2)}\u00a0of\u00a01.`;
  const words = result.trusted
    ? `Aligned. No other pose that was tried fits as well. ${score}`
    : `Do not rely on this result. ${score}`;
  return [
    h('p', { class: `verdict ${result.trusted ? 'trusted' : 'doubt'}` }, words),
    result.trusted &&
      isAssumed &&
      h('p', { class: 'doubt' }, 'The numbers are only as right as what was assumed below.'),
    ...result.warnings.map(({ message }) => h('p', { class: 'doubt' }, message)),
  ];
}

function trackedLine(state: State): Child {
  const results = Array.from({ length: frameCountOf(state) }, (_, frame) => alignmentAt(state, frame));
  const doubted = results.flatMap((result, frame) => (result?.trusted === false ? frame : []));
  const count = results.filter(Boolean).length;
  const doubts = doubted.length ? ` Not to be relied on: ${doubted.join(', ')}.` : '';
  return count > 1 && h('p', { class: doubts && 'doubt' }, `${count} of ${results.length} frames are done.${doubts}`);
}

export function resultLines(state: State): Child[] {
  const more = selectedOf(state) ? undefined : state.xrays!.find((xray) => xray.describe)?.describe;
  return [...verdictOf(state), motionTable(state), more && h('p', {}, more(patientPoseOf(state))), trackedLine(state)];
}
