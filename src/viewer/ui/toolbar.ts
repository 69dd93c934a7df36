// The controls that are always in reach.
import type { ViewName } from '../../geometry/views.js';
import { currentView, withView } from '../camera/actions.js';
import { viewNameOf, VIEW_NAMES } from '../camera/angles.js';
import { isocenterOf } from '../camera/camera.js';
import type { Tool } from '../camera/gestures.js';
import { reset } from '../camera/navigate.js';
import { addLandmark } from '../landmarks/landmarks.js';
import { checkLook, PRESET_NAMES } from '../look.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { createAngleField } from './angle-field.js';
import { button, h, iconButton, setPressed } from './dom.js';

const VIEW_LABELS: Record<ViewName, [short: string, long: string]> = {
  PA: [msg('PA'), msg('PA view')],
  AP: [msg('AP'), msg('AP view')],
  'left-lateral': [msg('L lat'), msg('Left lateral view')],
  'right-lateral': [msg('R lat'), msg('Right lateral view')],
};

const TOOLS: Record<Tool, string> = {
  orbit: msg('Orbit'),
  pan: msg('Pan'),
  window: msg('Window and level'),
  ruler: msg('Ruler'),
};

function namedViews({ state, set, t, watch }: Context): HTMLElement {
  const buttons = VIEW_NAMES.map((name) => {
    const [short, long] = VIEW_LABELS[name].map((label) => t(label));
    // Those who speak to their computer say what they see, so the name must hold that.
    const label = long.includes(short) ? long : `${short}, ${long}`;
    const element = button(short, () => set(withView(state, name)), { 'aria-label': label, title: long });
    watch(['view', 'given'], ({ view, given }) => setPressed(element, !given && viewNameOf(view) === name));
    return element;
  });
  return h('div', { class: 'group views', role: 'group', 'aria-label': t('Named views') }, ...buttons);
}

function presets({ set, t, watch }: Context): HTMLElement {
  const options = Object.entries(PRESET_NAMES).map(([value, name]) => h('option', { value }, t(name)));
  const select = h('select', { class: 'presets', 'aria-label': t('Preset') }, ...options);
  select.addEventListener('change', () => set({ look: checkLook(select.value) }));
  watch(['look'], ({ look }) => (select.value = look.preset));
  return select;
}

function tools({ state, set, t, watch }: Context): HTMLElement {
  const buttons = (Object.keys(TOOLS) as Tool[]).map((tool) => {
    const element = iconButton(tool, t(TOOLS[tool]), () => set({ tool }));
    watch(['tool'], () => setPressed(element, state.tool === tool));
    return element;
  });
  const resetButton = iconButton('reset', t('Reset'), () => set(reset(state)));
  const pin = iconButton('landmark', t('Set a landmark at the isocentre'), () => {
    if (state.scan)
      set({ landmarks: addLandmark(state.landmarks, isocenterOf(currentView(state), state.scan.bounds)) });
  });
  return h('div', { class: 'group tools', role: 'group', 'aria-label': t('Tools') }, ...buttons, pin, resetButton);
}

export function createToolbar(context: Context): HTMLElement {
  const angles = createAngleField(context, context.t('Angles'), (text) => withView(context.state, text));
  angles.className = 'angles';
  const parts = {
    views: namedViews(context),
    angles,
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
