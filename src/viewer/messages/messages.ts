// The lines over the picture: progress, errors, questions, hints and warnings.
import { SkiagramError } from '../../core/error.js';
import type { Context, Task } from '../state.js';
import { button, h, iconButton, present } from '../ui/dom.js';
import { message } from './message.js';
import { warningLines } from './warnings.js';

/** Without a GPU, each repaint of the page takes a core from the work that the line reports. */
const PROGRESS_MS = 400;
const HINT_MS = 1500;
const HINT_MS_PER_LETTER = 40;

function progressLine({ state, t, watch }: Context): HTMLElement {
  const bar = h('progress', { 'aria-label': t('Progress') });
  const cancel = button(t('Cancel'), () => (state.loading ?? state.preparing)?.cancel?.());
  const line = message('progress', '', bar, cancel);
  let [task, shownAt, timer]: [Task | undefined, number, number] = [undefined, -Infinity, 0];
  function update(): void {
    [shownAt, timer] = [performance.now(), 0];
    line.toggleAttribute('hidden', !task);
    if (!task) return;
    const stage = t.message(task.stage);
    line.firstChild!.textContent = stage.charAt(0).toUpperCase() + stage.slice(1);
    cancel.hidden = !task.cancel;
    // A bar without a value is animated, so the words stand alone.
    bar.hidden = task.fraction === undefined;
    bar.value = task.fraction ?? 0;
  }
  watch(['loading', 'preparing', 'frame', 'shown', 'error'], ({ loading, preparing, frame, shown, error }) => {
    task = loading ?? preparing ?? (shown && !frame && !error ? { stage: 'Drawing' } : undefined);
    if (!task !== line.hidden) update();
    else if (task) timer ||= window.setTimeout(update, shownAt + PROGRESS_MS - performance.now());
  });
  return line;
}

function errorLine({ set, t, watch }: Context): HTMLElement {
  const line = h('div', { role: 'alert' });
  watch(['error'], ({ error }) => {
    const isShown = error && !(error instanceof SkiagramError && (error.series ?? error.plans));
    const dismiss = iconButton('close', t('Dismiss'), () => set({ error: undefined }));
    line.replaceChildren(...present([isShown && message('error', t.message(error), dismiss)]));
  });
  return line;
}

function questionLine({ set, t, watch }: Context): HTMLElement {
  const line = h('div', { role: 'status' });
  watch(['question'], ({ question }) => {
    if (!question) return line.replaceChildren();
    const answers = Object.entries(question.answers).map(([text, patch]) =>
      button(t.message(text), () => set({ ...patch, question: undefined }), { class: 'filled' }),
    );
    const dismiss = iconButton('close', t('Dismiss'), () => set({ question: undefined }));
    line.replaceChildren(message('question', t.message(question.text), ...answers, dismiss));
  });
  return line;
}

function hintLine({ set, t, watch, signal }: Context): HTMLElement {
  const line = h('div', { role: 'status' });
  let timer: ReturnType<typeof setTimeout>;
  watch(['hint'], ({ hint }) => {
    clearTimeout(timer);
    line.replaceChildren(...present([hint && message('hint', t.message(hint.text))]));
    if (hint) timer = setTimeout(() => set({ hint: undefined }), HINT_MS + HINT_MS_PER_LETTER * hint.text.length);
  });
  signal.addEventListener('abort', () => clearTimeout(timer));
  return line;
}

export const createMessages = (context: Context): HTMLElement =>
  h(
    'div',
    { class: 'messages' },
    progressLine(context),
    errorLine(context),
    questionLine(context),
    hintLine(context),
    warningLines(context),
  );
