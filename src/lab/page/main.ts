import { toMarkdown } from '../experiments/tables.js';
import { chooseSize, measureAbility } from './choose-sizes.js';
import { copyOnClick, find, showTable } from './dom.js';
import { EXPERIMENTS, type ExperimentName, type Outcome } from './experiments.js';
import { createRunForm, type RunForm } from './run-form.js';

const names = Object.keys(EXPERIMENTS) as ExperimentName[];
const forms = Object.fromEntries(names.map((name) => [name, createRunForm(name)])) as Record<ExperimentName, RunForm>;
let deviceName = 'No WebGL2';

/** Locks the controls meanwhile: two experiments at once would spoil the timing and double the memory. */
async function alone<T>(work: () => Promise<T>): Promise<T> {
  const controls = document.querySelectorAll<HTMLButtonElement>('#run-all, [name=run], select, input');
  const focused = document.activeElement as HTMLElement | null;
  controls.forEach((control) => (control.disabled = true));
  try {
    return await work();
  } finally {
    controls.forEach((control) => (control.disabled = false));
    if (document.activeElement === document.body) focused?.focus({ preventScroll: true });
  }
}

/** Each form shows its own failure, and the next still runs. Cancel ends them all. */
async function runInTurn(list: RunForm[]): Promise<void> {
  for (const { run } of list) {
    const isCancelled = await run().then(
      () => false,
      (error: Error) => error.name === 'AbortError',
    );
    if (isCancelled) return;
  }
}

function start(list: RunForm[]): void {
  if (list.every(({ form }) => form.reportValidity())) void alone(() => runInTurn(list));
}

find('#run-all').onclick = () => start(Object.values(forms));
for (const each of Object.values(forms)) {
  each.form.onsubmit = (event) => {
    event.preventDefault();
    start([each]);
  };
}

find('#viewer [name=run]').onclick = () =>
  alone(async () => {
    const section = find('#viewer');
    const status = find('[role=status]', section);
    try {
      status.textContent = '';
      const rows = await (await import('./viewer-speed.js')).measureViewer();
      // The viewer leaves a GPU that is slower than the CPU.
      rows[0][0] = `${deviceName}; backend auto`;
      showTable(section, rows);
      find('.results', section).hidden = false;
      copyOnClick(find('[name=copy]', section), section, toMarkdown(rows));
    } catch (error) {
      status.textContent = (error as Error).message;
    }
  });

const ready = alone(async () => {
  try {
    const ability = await measureAbility();
    deviceName = ability.device;
    for (const name of names) forms[name].choose(chooseSize(name, ability));
    find('#device').textContent = `Sizes are chosen to suit ${ability.device}.`;
  } catch {
    find('#device').textContent =
      'WebGL2 does not work here. The first experiment runs on the CPU; the others need it.';
  }
});

/** How scripts/paper.ts works the page. */
export async function runExperiment(name: ExperimentName, size: number, views: number): Promise<Outcome> {
  await ready;
  forms[name].choose(size, views);
  return alone(forms[name].run);
}
