// The controls that are always in reach.
import type { ViewName } from '../../geometry/views.js';
import { currentView, withView } from '../camera/actions.js';
import { formatAngles, viewNameOf, VIEW_NAMES } from '../camera/angles.js';
import { isocenterOf } from '../camera/camera.js';
import type { Tool } from '../camera/gestures.js';
import { reset } from '../camera/navigate.js';
import { addLandmark } from '../landmarks/landmarks.js';
import { checkLook, PRESET_NAMES } from '../look.js';
import type { Context } from '../state.js';
import { button, h, iconButton, setPressed } from './dom.js';

const VIEW_LABELS: Record<ViewName, [short: string, long: string]> = {
  PA: ['PA', 'PA view'],
  AP: ['AP', 'AP view'],
  'left-lateral': ['L lat', 'Left lateral view'],
  'right-lateral': ['R lat', 'Right lateral view'],
};

const TOOLS: Record<Tool, string> = { orbit: 'Orbit', pan: 'Pan', window: 'Window and level', ruler: 'Ruler' };

function namedViews({ state, set, watch }: Context): HTMLElement {
  const buttons = VIEW_NAMES.map((name) => {
    const [short, long] = VIEW_LABELS[name];
    const element = button(short, () => set(withView(state, name)), { 'aria-label': long, title: long });
    watch(['view', 'given'], ({ view, given }) => setPressed(element, !given && viewNameOf(view) === name));
    return element;
  });
  return h('div', { class: 'group views', role: 'group', 'aria-label': 'Named views' }, ...buttons);
}

function angleField({ state, set, watch }: Context): HTMLElement {
  const title = 'Type angles, such as LAO 30 CRA 20, or gantry 90 couch 10';
  const input = h('input', {
    class: 'angles',
    'aria-label': 'Angles',
    title,
    spellcheck: 'false',
    autocomplete: 'off',
    enterkeyhint: 'done',
  });
  function refresh(text = formatAngles(currentView(state))): void {
    input.value = text;
    input.removeAttribute('aria-invalid');
  }
  // In motion the text keeps step with the picture, so that the page is painted once a frame. With the focus it
  // follows the view instead, or a picture that comes late would wipe what is being typed.
  let shown = '';
  function follow(): void {
    const { reportedFrame: frame, isVisible } = state;
    const text = formatAngles(frame && isVisible && !input.matches(':focus') ? frame.view : currentView(state));
    if (text !== shown) refresh((shown = text));
  }
  input.addEventListener('focus', () => {
    follow();
    input.select();
  });
  input.addEventListener('keydown', ({ key }) => key === 'Escape' && refresh());
  input.addEventListener('change', () => {
    try {
      set(withView(state, input.value));
      refresh();
    } catch (error) {
      input.setAttribute('aria-invalid', 'true');
      set({ hint: { text: (error as Error).message } });
    }
  });
  watch(['view', 'given', 'reportedFrame'], follow);
  return input;
}

function presets({ set, watch }: Context): HTMLElement {
  const options = Object.entries(PRESET_NAMES).map(([value, name]) => h('option', { value }, name));
  const select = h('select', { class: 'presets', 'aria-label': 'Preset' }, ...options);
  select.addEventListener('change', () => set({ look: checkLook(select.value) }));
  watch(['look'], ({ look }) => (select.value = look.preset));
  return select;
}

function tools({ state, set, watch }: Context): HTMLElement {
  const buttons = (Object.keys(TOOLS) as Tool[]).map((tool) => {
    const element = iconButton(tool, TOOLS[tool], () => set({ tool }));
    watch(['tool'], () => setPressed(element, state.tool === tool));
    return element;
  });
  const resetButton = iconButton('reset', 'Reset', () => set(reset(state)));
  const pin = iconButton('landmark', 'Set a landmark at the isocentre', () => {
    if (state.scan)
      set({ landmarks: addLandmark(state.landmarks, isocenterOf(currentView(state), state.scan.bounds)) });
  });
  return h('div', { class: 'group tools', role: 'group', 'aria-label': 'Tools' }, ...buttons, pin, resetButton);
}

export function createToolbar(context: Context): HTMLElement {
  const parts = {
    views: namedViews(context),
    angles: angleField(context),
    presets: presets(context),
    tools: tools(context),
  };
  const toolbar = h('div', { class: 'toolbar' }, ...Object.values(parts));
  context.watch(['controls'], ({ controls }) => {
    for (const [name, part] of Object.entries(parts)) part.hidden = !controls.includes(name as keyof typeof parts);
    toolbar.hidden = Object.values(parts).every((part) => part.hidden);
  });
  return toolbar;
}
