// What the viewer has to say: progress, errors, warnings and notices, the series to choose from, and how to begin.
import { SkiagramError } from '../../core/error.js';
import { volumeOf } from '../scan/prepare.js';
import type { Context, State } from '../state.js';
import { button, h, iconButton, present, type Child } from '../ui/dom.js';
import { pickFiles } from '../open/pick-and-drop.js';

const HINT_MS = 1500;
const HINT_MS_PER_LETTER = 40;

const message = (kind: string, text: string, ...actions: Child[]): HTMLElement =>
  h('div', { class: `message ${kind}` }, h('span', {}, text), ...actions);

function progressLine({ state, watch }: Context): HTMLElement {
  const bar = h('progress', { 'aria-label': 'Progress' });
  const cancel = button('Cancel', () => (state.loading ?? state.preparing)?.cancel?.());
  const line = message('progress', '', bar, cancel);
  watch(['loading', 'preparing', 'frame', 'shown', 'error'], ({ loading, preparing, frame, shown, error }) => {
    const task = loading ?? preparing ?? (shown && !frame && !error ? { stage: 'Drawing' } : undefined);
    line.toggleAttribute('hidden', !task);
    if (!task) return;
    line.firstChild!.textContent = task.stage.charAt(0).toUpperCase() + task.stage.slice(1);
    cancel.hidden = !task.cancel;
    if (task.fraction === undefined) bar.removeAttribute('value');
    else bar.value = task.fraction;
  });
  return line;
}

function errorLine({ set, watch }: Context): HTMLElement {
  const line = h('div', { role: 'alert' });
  watch(['error'], ({ error }) => {
    const isShown = error && !(error instanceof SkiagramError && error.series);
    const dismiss = iconButton('close', 'Dismiss', () => set({ error: undefined }));
    line.replaceChildren(...present([isShown && message('error', error.message, dismiss)]));
  });
  return line;
}

function hintLine({ set, watch, signal }: Context): HTMLElement {
  const line = h('div', { role: 'status' });
  let timer: ReturnType<typeof setTimeout>;
  watch(['hint'], ({ hint }) => {
    clearTimeout(timer);
    line.replaceChildren(...present([hint && message('hint', hint.text)]));
    if (hint) timer = setTimeout(() => set({ hint: undefined }), HINT_MS + HINT_MS_PER_LETTER * hint.text.length);
  });
  signal.addEventListener('abort', () => clearTimeout(timer));
  return line;
}

/** What makes the picture other than the user would think. */
export function warningsOf(state: State): { code: string; message: string }[] {
  const { shown, frame } = state;
  const own = volumeOf(state)?.warnings ?? [];
  const later = shown?.volume.warnings.filter((warning) => !state.scan?.volume.warnings.includes(warning)) ?? [];
  return [
    ...own,
    ...later,
    ...(frame?.isEmpty ? [{ code: 'empty', message: 'Nothing lies in the beam. Try Reset.' }] : []),
  ];
}

function warningLines({ state, set, watch }: Context): HTMLElement {
  const lines = h('div', { class: 'warnings', role: 'status' });
  const dismissed = new Set<string>();
  let listed = '';
  function refresh(): void {
    const warnings = warningsOf(state).filter((warning) => !dismissed.has(warning.message));
    if (JSON.stringify(warnings) === listed) return;
    listed = JSON.stringify(warnings);
    const items = warnings.map(({ code, message: text }) =>
      message(
        'warning',
        text,
        code === 'not-hounsfield' && button('Read as HU', () => set({ unit: 'hu' }), { class: 'filled' }),
        iconButton('close', 'Dismiss', () => dismissed.add(text) && refresh()),
      ),
    );
    lines.replaceChildren(...items);
  }
  watch(['scan'], () => dismissed.clear());
  watch(['scan', 'unit', 'shown', 'frame'], refresh);
  return lines;
}

export const createMessages = (context: Context): HTMLElement =>
  h('div', { class: 'messages' }, progressLine(context), errorLine(context), hintLine(context), warningLines(context));

export function createFooter({ watch }: Context): HTMLElement {
  const notices = h('span', { class: 'notices' });
  watch(['info', 'halvings', 'scan', 'controls'], ({ info, halvings, scan, controls }) => {
    const hasHeader = controls.some((name) => ['open', 'save', 'settings'].includes(name));
    const parts = [
      scan?.isSynthetic && !hasHeader && 'Synthetic.',
      info?.backend === 'cpu' && 'Drawn on the CPU.',
      halvings && `Drawn from a smaller copy (1/${2 ** halvings} resolution): the GPU cannot hold this scan.`,
    ];
    const text = parts.filter(Boolean).join(' ');
    if (notices.textContent !== text) notices.textContent = text;
  });
  return h('footer', {}, 'Not a medical device. Not for diagnosis or treatment. ', notices);
}

export function createSeriesPicker({ host, set, watch }: Context): HTMLElement {
  const cover = h('div', { class: 'cover' });
  const close = (): void => set({ isChoosing: false });
  cover.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  watch(['choices', 'isChoosing'], ({ choices, isChoosing }) => {
    if (!choices || !isChoosing) return cover.replaceChildren();
    const options = choices.series.map(({ uid, description, modality, slices }) =>
      h(
        'button',
        {
          type: 'button',
          class: 'series filled',
          onclick: () => set({ request: { src: choices.src, series: uid }, isChoosing: false }),
        },
        description || 'No description',
        h('small', {}, [modality, `${slices} slices`].filter(Boolean).join(', ')),
      ),
    );
    const title = 'Choose a series';
    cover.replaceChildren(
      h(
        'div',
        { class: 'card', role: 'dialog', 'aria-label': title },
        h('h2', {}, title),
        ...options,
        button('Cancel', close),
      ),
    );
    // Focus is not taken from the rest of the page.
    if (host.shadowRoot!.activeElement) options[0].focus();
  });
  return cover;
}

export function createWelcome(context: Context): HTMLElement {
  const card = h(
    'div',
    { class: 'card empty' },
    h('h2', {}, 'Drop a CT here'),
    h('p', {}, 'DICOM files, a folder or a zip; NIfTI, NRRD or MetaImage. It stays on this device.'),
    button('Choose files', () => pickFiles(context, 'files'), { class: 'filled' }),
  );
  const cover = h('div', { class: 'cover' }, card);
  context.watch(['request', 'controls', 'isChoosing'], ({ request, controls, isChoosing }) => {
    cover.hidden = !!request || !!isChoosing || !controls.includes('open');
  });
  return cover;
}
