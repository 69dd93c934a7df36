import { SIZES, viewsFor } from './choose-sizes.js';
import { find } from './dom.js';
import { EXPERIMENTS, type ExperimentName, type Outcome } from './experiments.js';

/** A section's controls: size, views, run, cancel and progress. */
export interface RunForm {
  form: HTMLFormElement;
  choose(size: number, views?: number): void;
  /** Runs the experiment as the form has it. A failure is shown, and also thrown. */
  run(): Promise<Outcome>;
}

export function createRunForm(name: ExperimentName): RunForm {
  const section = find(`#${name}`);
  const experiment = EXPERIMENTS[name](section);
  const form = find<HTMLFormElement>('form', section);
  form.append(find<HTMLTemplateElement>('#form').content.cloneNode(true));
  const sizeField = find<HTMLSelectElement>('select', form);
  const viewsField = find<HTMLInputElement>('input', form);
  const cancel = find('[name=cancel]', form);
  const bar = find<HTMLProgressElement>('progress', form);
  const status = find('output', form);

  function choose(size: number, views = viewsFor(name, size)): void {
    const sizes = [...new Set([...SIZES, size])].sort((a, b) => a - b);
    sizeField.replaceChildren(...sizes.map((n) => new Option(`${n}³`, `${n}`, false, n === size)));
    viewsField.value = `${views}`;
  }

  function say(text: string, failed = false): void {
    // A screen reader speaks each change.
    if (status.textContent !== text) status.textContent = text;
    status.classList.toggle('failed', failed);
  }

  async function run(): Promise<Outcome> {
    const stop = new AbortController();
    const started = performance.now();
    cancel.onclick = () => stop.abort();
    cancel.hidden = bar.hidden = false;
    bar.value = 0;
    say('starting');
    try {
      const outcome = await experiment({
        size: Number(sizeField.value),
        views: Number(viewsField.value),
        signal: stop.signal,
        onProgress({ stage, fraction = 0 }) {
          say(stage);
          bar.value = fraction;
        },
      });
      say(`Done in ${((performance.now() - started) / 1000).toFixed(1)} s.`);
      return outcome;
    } catch (error) {
      if (stop.signal.aborted) say('Cancelled.');
      else say(error instanceof Error ? error.message : String(error), true);
      throw error;
    } finally {
      cancel.hidden = bar.hidden = true;
    }
  }

  sizeField.onchange = () => (viewsField.value = `${viewsFor(name, Number(sizeField.value))}`);
  choose(SIZES[0]);
  return { form, choose, run };
}
