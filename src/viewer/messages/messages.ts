// The lines over the picture: progress, errors, questions, hints and warnings.
import { SkiagramError } from '../../core/error.js';
import type { Context, Task } from '../state.js';
import { button, h, iconButton, present } from '../ui/dom.js';
import { message } from './message.js';
import { warningLines } from './warnings.js';

/** Without a GPU, each repaint of the page takes a core from the work that the line reports. */
const PROGRESS_MS = 200;
const HINT_MS = 1500;
const HINT_MS_PER_LETTER = 40;

function progressLine({ state, watch }: Context): HTMLElement {
  const bar = h('progress', { 'aria-label': 'Progress' });
  const cancel = button('Cancel', () => (state.loading ?? state.preparing)?.cancel?.());
  const line = message('progress', '', bar, cancel);
  let [task, shownAt, timer]: [Task | undefined, number, number] = [undefined, -Infinity, 0];
  function update(): void {
    [shownAt, timer] = [performance.now(), 0];
    line.toggleAttribute('hidden', !task);
    if (!task) return;
    line.firstChild!.textContent = task.stage.charAt(0).toUpperCase() + task.stage.slice(1);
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

function errorLine({ set, watch }: Context): HTMLElement {
  const line = h('div', { role: 'alert' });
  watch(['error'], ({ error }) => {
    const isShown = error && !(error instanceof SkiagramError && (error.series ?? error.plans));
    const dismiss = iconButton('close', 'Dismiss', () => set({ error: undefined }));
    line.replaceChildren(...present([isShown && message('error', error.message, dismiss)]));
  });
  return line;
}

function questionLine({ set, watch }: Context): HTMLElement {
  const line = h('div', { role: 'status' });
  watch(['question'], ({ question }) => {
    if (!question) return line.replaceChildren();
    const answers = Object.entries(question.answers).map(([text, patch]) =>
      button(text, () => set({ ...patch, question: undefined }), { class: 'filled' }),
    );
    const dismiss = iconButton('close', 'Dismiss', () => set({ question: undefined }));
    line.replaceChildren(message('question', question.text, ...answers, dismiss));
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
