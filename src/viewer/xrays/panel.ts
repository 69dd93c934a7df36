// The panel beside the X-rays: how they are shown, the moves, Align, the result and its files.
import { nameAt } from '../bodies/bodies.js';
import { selectedOf } from '../bodies/edit.js';
import type { Context, State } from '../state.js';
import { msg } from '../strings/translate.js';
import { button, h, iconButton, setPressed, type Child } from '../ui/dom.js';
import { alignXrays } from './align.js';
import { alignmentAt, canUndo, changeDisplay, displayOf, frameCountOf, moveTo, undoMove } from './comparison.js';
import type { DisplayMode, MoveTool } from './comparison.js';
import { fitPairs } from './pairs.js';
import { resultLines } from './result.js';
import type { Xray } from './xrays.js';

const MODES: Record<DisplayMode, string> = {
  edges: msg('Edges'),
  blend: msg('Blend'),
  chequer: msg('Chequer'),
  side: msg('Side by side'),
};
const TOOLS: Record<MoveTool, string> = {
  slide: msg('Slide'),
  spin: msg('Spin'),
  tilt: msg('Tilt'),
  depth: msg('Depth'),
  points: msg('Points'),
};
/** For the patient, and for a selected body. */
const ADVICE: Record<MoveTool, [string, string]> = {
  slide: [msg('Drag or use the arrow keys to slide the patient.'), msg('Drag or use the arrow keys to slide {name}.')],
  spin: [
    msg('Drag in a circle to turn the patient in the picture.'),
    msg('Drag in a circle to turn {name} in the picture.'),
  ],
  tilt: [msg('Drag to turn the patient out of the picture.'), msg('Drag to turn {name} out of the picture.')],
  depth: [
    msg('Drag up to bring the patient nearer to the source.'),
    msg('Drag up to bring {name} nearer to the source.'),
  ],
  points: [
    msg('Click a landmark or a dense spot of the patient in the DRR.'),
    msg('Click a landmark or a dense spot of {name} in the DRR.'),
  ],
};
const KEYS: (keyof State)[] = [
  'compared',
  'patientPose',
  'xrayFrame',
  'xrayDisplay',
  'pickedPairs',
  'alignments',
  'aligning',
  'bodies',
  'selectedBody',
  'shown',
  'controls',
];

export function createXrayPanel(context: Context): HTMLElement {
  const { state, set, watch, t } = context;
  const refreshers: (() => unknown)[] = [];
  function live<Part extends HTMLElement>(element: Part, refresh: (element: Part) => unknown): Part {
    refreshers.push(() => refresh(element));
    return element;
  }
  const only = <Part extends HTMLElement>(test: () => unknown, element: Part): Part =>
    live(element, () => (element.hidden = !test()));
  const row = (...children: Child[]): HTMLElement => h('div', { class: 'line' }, ...children);
  const action = (text: string, run: () => unknown, isEnabled = (): unknown => !state.aligning): HTMLButtonElement => {
    const attempt = async (): Promise<unknown> => run();
    const fail = (error: Error): unknown => error?.name === 'AbortError' || context.fail(error);
    const element = button(text, () => attempt().catch(fail), { class: 'filled' });
    return live(element, () => (element.disabled = !isEnabled()));
  };
  function choices(label: string, key: 'mode' | 'tool', names: Record<string, string>): HTMLElement {
    const buttons = Object.entries(names).map(([value, name]) => {
      function choose(): void {
        changeDisplay(context, { [key]: value });
        if (key === 'tool') set({ tool: 'orbit' });
      }
      return live(button(t(name), choose), (element) => setPressed(element, displayOf(state)[key] === value));
    });
    return h('div', { class: 'line', role: 'group', 'aria-label': label }, ...buttons);
  }

  const opacity = h('input', { type: 'range', min: 0, max: 1, step: 0.05, 'aria-label': t('Opacity of the X-ray') });
  opacity.addEventListener('input', () => changeDisplay(context, { opacity: opacity.valueAsNumber }));
  live(opacity, () => (opacity.valueAsNumber = displayOf(state).opacity));

  const [frame, frameName] = [h('input', { type: 'range', min: 0, 'aria-label': t('Frame') }), h('span')];
  frame.addEventListener('input', () => {
    const result = alignmentAt(state, frame.valueAsNumber);
    set({ xrayFrame: frame.valueAsNumber, pickedPairs: undefined });
    if (result) moveTo(context, result.pose, frame);
  });
  live(frame, () => {
    const value = state.xrayFrame ?? 0;
    Object.assign(frame, { max: frameCountOf(state) - 1, value, disabled: !!state.aligning });
    frameName.textContent = t('Frame {number}', { number: value });
  });
  const isSequence = (): boolean => frameCountOf(state) > 1;

  // One button, so that the focus stays on it.
  const toggle = (): unknown => (state.aligning ? state.aligning.cancel!() : alignXrays(context));
  const align: HTMLElement = live(
    action('', toggle, () => true),
    () => (align.textContent = state.aligning ? t('Cancel') : t('Align')),
  );
  align.classList.add('primary');
  const [stage, bar] = [h('span'), h('progress', { 'aria-label': t('Alignment') })];
  live(
    bar,
    () =>
      ([stage.textContent, bar.value] = [
        state.aligning ? t.message(state.aligning.stage) : '',
        state.aligning?.fraction ?? 0,
      ]),
  );

  const advice = live(h('p', { role: 'status' }), () => {
    const body = selectedOf(state);
    const isHalfPicked = state.pickedPairs?.some(({ pixel }) => !pixel) && displayOf(state).tool === 'points';
    const text = isHalfPicked
      ? t('Now click the same place in the X-ray.')
      : t(ADVICE[displayOf(state).tool][body ? 1 : 0], { name: body ? nameAt(body, state.selectedBody!, t) : '' });
    if (advice.textContent !== text) advice.textContent = text;
  });

  function entry(xray: Xray, k: number): HTMLElement {
    const name = xray.name ?? t('X-ray {number}', { number: k + 1 });
    const invert = button(t('Invert'), () => {
      const { inverted } = displayOf(state);
      const others = inverted.filter((each) => each !== xray);
      changeDisplay(context, { inverted: inverted.includes(xray) ? others : [...others, xray] });
    });
    const rest = state.compared!.xrays.filter((each) => each !== xray);
    const close = iconButton('close', t('Close {name}', { name }), () =>
      set({ xrays: rest.length ? rest : undefined }),
    );
    const notes = (xray.notes ?? []).map((note) => h('p', { class: 'doubt' }, t.message(note)));
    invert.classList.add('invert');
    return h('div', {}, row(h('span', { class: 'name', title: name }, name), invert, close), ...notes);
  }
  let listed: State['compared'];
  const list = live(h('div'), () => {
    const { xrays } = state.compared!;
    if (listed !== state.compared) list.replaceChildren(...xrays.map(entry));
    listed = state.compared;
    list
      .querySelectorAll('.invert')
      .forEach((each, k) => setPressed(each, displayOf(state).inverted.includes(xrays[k])));
  });

  const result = live(h('div', { class: 'result', role: 'status' }), () => {
    result.setAttribute('aria-busy', String(!!state.aligning));
    const next = h('div', {}, ...resultLines(context));
    // A screen reader would read it again.
    if (!next.isEqualNode(result.firstChild)) result.replaceChildren(next);
  });
  const save = (text: string, name: 'savePose' | 'saveTransform' | 'saveOverlays' | 'saveTrack'): HTMLElement =>
    action(text, async () => (await import('./save.js'))[name](context));

  const panel = h(
    'div',
    { class: 'xrays', role: 'group', 'aria-label': t('X-rays') },
    choices(t('Show'), 'mode', MODES),
    only(() => displayOf(state).mode === 'blend', row(h('span', {}, t('DRR')), opacity, h('span', {}, t('X-ray')))),
    only(isSequence, row(frameName, frame)),
    row(
      align,
      only(
        isSequence,
        action(t('Track'), () => alignXrays(context, {}, true)),
      ),
      action(
        t('Undo'),
        () => undoMove(context),
        () => !state.aligning && canUndo(state),
      ),
    ),
    only(() => state.aligning, row(stage, bar)),
    result,
    choices(t('Move by hand'), 'tool', TOOLS),
    advice,
    only(
      () => state.pickedPairs,
      row(
        action(
          t('Fit to the points'),
          () => fitPairs(context),
          () => !state.aligning && state.pickedPairs?.some(({ pixel }) => pixel),
        ),
        action(t('Clear'), () => set({ pickedPairs: undefined })),
      ),
    ),
    only(
      () => state.controls.includes('save'),
      row(
        h('span', {}, t('Save')),
        save(t('Pose'), 'savePose'),
        save('ITK', 'saveTransform'),
        save(t('Overlay'), 'saveOverlays'),
        only(() => isSequence() && state.alignments, save('CSV', 'saveTrack')),
      ),
    ),
    list,
  );
  watch(KEYS, ({ compared, xrays, scan, controls }) => {
    panel.hidden = !compared || !xrays || !scan || !controls.includes('xrays');
    if (!panel.hidden) for (const refresh of refreshers) refresh();
  });
  return panel;
}
