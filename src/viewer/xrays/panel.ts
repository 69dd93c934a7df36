// The panel beside the X-rays: how they are shown, the moves, Align, the result and its files.
import { nameAt } from '../bodies/bodies.js';
import { selectedOf } from '../bodies/edit.js';
import type { Context, State } from '../state.js';
import { button, h, iconButton, present, setPressed, type Child } from '../ui/dom.js';
import { alignXrays } from './align.js';
import { alignmentAt, canUndo, changeDisplay, displayOf, frameCountOf, moveTo, undoMove } from './comparison.js';
import type { DisplayMode, MoveTool } from './comparison.js';
import { fitPairs } from './pairs.js';
import { resultLines } from './result.js';
import type { Xray } from './xrays.js';

const MODES: Record<DisplayMode, string> = { edges: 'Edges', blend: 'Blend', chequer: 'Chequer', side: 'Side by side' };
const TOOLS: Record<MoveTool, string> = {
  slide: 'Slide',
  spin: 'Spin',
  tilt: 'Tilt',
  depth: 'Depth',
  points: 'Points',
};
/** `%` stands for what is moved. */
const ADVICE: Record<MoveTool, string> = {
  slide: 'Drag or use the arrow keys to slide %.',
  spin: 'Drag in a circle to turn % in the picture.',
  tilt: 'Drag to turn % out of the picture.',
  depth: 'Drag up to bring % nearer to the source.',
  points: 'Click a landmark or a dense spot of % in the DRR.',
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
  const { state, set, watch } = context;
  const refreshers: (() => unknown)[] = [];
  function live<Part extends HTMLElement>(element: Part, refresh: (element: Part) => unknown): Part {
    refreshers.push(() => refresh(element));
    return element;
  }
  const only = <Part extends HTMLElement>(test: () => unknown, element: Part): Part =>
    live(element, () => (element.hidden = !test()));
  const row = (...children: Child[]): HTMLElement => h('div', { class: 'row' }, ...children);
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
      return live(button(name, choose), (element) => setPressed(element, displayOf(state)[key] === value));
    });
    return h('div', { class: 'row', role: 'group', 'aria-label': label }, ...buttons);
  }

  const opacity = h('input', { type: 'range', min: 0, max: 1, step: 0.05, 'aria-label': 'Opacity of the X-ray' });
  opacity.addEventListener('input', () => changeDisplay(context, { opacity: opacity.valueAsNumber }));
  live(opacity, () => (opacity.valueAsNumber = displayOf(state).opacity));

  const [frame, frameName] = [h('input', { type: 'range', min: 0, 'aria-label': 'Frame' }), h('span')];
  frame.addEventListener('input', () => {
    const result = alignmentAt(state, frame.valueAsNumber);
    set({ xrayFrame: frame.valueAsNumber, pickedPairs: undefined });
    if (result) moveTo(context, result.pose, frame);
  });
  live(frame, () => {
    const value = state.xrayFrame ?? 0;
    Object.assign(frame, { max: frameCountOf(state) - 1, value, disabled: !!state.aligning });
    frameName.textContent = `Frame ${value}`;
  });
  const isSequence = (): boolean => frameCountOf(state) > 1;

  // One button, so that the focus stays on it.
  const toggle = (): unknown => (state.aligning ? state.aligning.cancel!() : alignXrays(context));
  const align: HTMLElement = live(
    action('', toggle, () => true),
    () => (align.textContent = state.aligning ? 'Cancel' : 'Align'),
  );
  align.classList.add('primary');
  const [stage, bar] = [h('span'), h('progress', { 'aria-label': 'Alignment' })];
  live(bar, () => ([stage.textContent, bar.value] = [state.aligning?.stage ?? '', state.aligning?.fraction ?? 0]));

  const advice = live(h('p'), () => {
    const body = selectedOf(state);
    const isHalfPicked = state.pickedPairs?.some(({ pixel }) => !pixel) && displayOf(state).tool === 'points';
    const words = isHalfPicked ? 'Now click the same place in the X-ray.' : ADVICE[displayOf(state).tool];
    advice.textContent = words.split('%').join(body ? nameAt(body, state.selectedBody!) : 'the patient');
  });

  function entry(xray: Xray, k: number): HTMLElement {
    const name = xray.name ?? `X-ray ${k + 1}`;
    const invert = button('Invert', () => {
      const { inverted } = displayOf(state);
      const others = inverted.filter((each) => each !== xray);
      changeDisplay(context, { inverted: inverted.includes(xray) ? others : [...others, xray] });
    });
    const rest = state.compared!.xrays.filter((each) => each !== xray);
    const close = iconButton('close', `Close ${name}`, () => set({ xrays: rest.length ? rest : undefined }));
    const notes = (xray.notes ?? []).map((note) => h('p', { class: 'doubt' }, note));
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
    result.ariaBusy = String(!!state.aligning);
    result.replaceChildren(...present(resultLines(state)));
  });
  const save = (text: string, name: 'savePose' | 'saveTransform' | 'saveOverlays' | 'saveTrack'): HTMLElement =>
    action(text, async () => (await import('./save.js'))[name](context));

  const panel = h(
    'aside',
    { class: 'xrays', 'aria-label': 'X-rays' },
    choices('Show', 'mode', MODES),
    only(() => displayOf(state).mode === 'blend', row(h('span', {}, 'DRR'), opacity, h('span', {}, 'X-ray'))),
    only(isSequence, row(frameName, frame)),
    row(
      align,
      only(
        isSequence,
        action('Track', () => alignXrays(context, {}, true)),
      ),
      action(
        'Undo',
        () => undoMove(context),
        () => !state.aligning && canUndo(state),
      ),
    ),
    only(() => state.aligning, row(stage, bar)),
    result,
    choices('Move by hand', 'tool', TOOLS),
    advice,
    only(
      () => state.pickedPairs,
      row(
        action('Fit to the points', () => fitPairs(context)),
        action('Clear', () => set({ pickedPairs: undefined })),
      ),
    ),
    only(
      () => state.controls.includes('save'),
      row(
        h('span', {}, 'Save'),
        save('Pose', 'savePose'),
        save('ITK', 'saveTransform'),
        save('Overlay', 'saveOverlays'),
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
