// The plan's beams and what to draw of them, beside the picture.
import type { PlanChoice } from '../../core/error.js';
import type { XrayImage } from '../../io/image/xray-image.js';
import { describeBeam } from '../../radiotherapy/caption.js';
import { isDynamic } from '../../radiotherapy/control-point.js';
import { DEFAULT_STRUCTURE_COLOR } from '../../radiotherapy/draw/beam-lines.js';
import type { Beam, PlanImage } from '../../radiotherapy/plan.js';
import type { Context, OpenScan } from '../state.js';
import { msg, type Translate } from '../strings/translate.js';
import { button, h, present, setPressed, type Child } from '../ui/dom.js';
import { changeSettings, goToBeam, shownBeam } from './beam-settings.js';
import { createLimitFields } from './limit-fields.js';
import { createPlayer } from './player.js';

const LINES = { field: msg('Field'), leaves: msg('Leaves'), graticule: msg('Graticule') } as const;

export const planName = ({ label, file, beams }: PlanChoice, t: Translate): string =>
  t(['{label} ({count} beam, {file})', '{label} ({count} beams, {file})'], {
    label: label || t('No label'),
    count: beams,
    file: file.split('/').at(-1)!,
  });

function checkbox(label: string, checked: boolean, change: (isOn: boolean) => void, color?: string): HTMLElement {
  const input = h('input', { type: 'checkbox', checked, onchange: (): void => change(input.checked) });
  if (color) input.style.accentColor = color;
  return h('label', {}, input, h('span', {}, label));
}

function createTitle({ set, t }: Context, { request, plan }: OpenScan): HTMLElement {
  const choices = request.plan?.choices;
  if (!choices) return h('h2', {}, t(plan!.label || msg('Plan')));
  const options = choices.map((choice) =>
    h('option', { value: choice.uid, selected: choice.uid === plan!.uid }, planName(choice, t)),
  );
  const onchange = (): void => {
    set({ request: { ...request, plan: { ...request.plan, uid: select.value } } });
    // The open plan stays until the other is whole, and for good if that is refused.
    select.value = plan!.uid;
  };
  const select = h('select', { 'aria-label': t('Plan'), onchange }, ...options);
  return select;
}

/** Scrolls only the list. `scrollIntoView` would move the host's page too. */
function reveal(row?: HTMLElement): void {
  const list = row?.parentElement;
  list?.scrollTo(
    row!.offsetLeft - (list.clientWidth - row!.offsetWidth) / 2,
    row!.offsetTop - (list.clientHeight - row!.offsetHeight) / 2,
  );
}

function createBeamList(context: Context, beams: Beam[], signal: AbortSignal): HTMLElement[] {
  const { t } = context;
  const rows = beams.map((beam) =>
    button(describeBeam(beam, t), () => goToBeam(context, beam), { title: describeBeam(beam, t) }),
  );
  const player = h('div');
  let [current, playing]: [Beam?, AbortController?] = [];
  signal.addEventListener('abort', () => playing?.abort());
  context.watch(
    ['beamSettings'],
    (state) => {
      const beam = shownBeam(state)?.beam;
      if (beam === current) return;
      current = beam;
      rows.forEach((row, i) => setPressed(row, beams[i] === beam));
      requestAnimationFrame(() => reveal(rows[beams.indexOf(beam!)]));
      playing?.abort();
      playing = new AbortController();
      player.replaceChildren(...present([beam && isDynamic(beam) && createPlayer(context, beam, playing.signal)]));
    },
    signal,
  );
  return [h('div', { class: 'beams', role: 'group', 'aria-label': t('Beams') }, ...rows), player];
}

/** Two images can be open at once, which fixes a shift in all three directions. */
function createImageList(context: Context, images: PlanImage[], signal: AbortSignal): HTMLElement[] {
  const { state, set, t } = context;
  const pixels = new Map<PlanImage, XrayImage>();
  const openImages = (): PlanImage[] =>
    (state.xrays ?? []).flatMap(({ image }) => images.filter((each) => pixels.get(each) === image));
  async function change(image: PlanImage, isOn: boolean): Promise<void> {
    const others = openImages().filter((each) => each !== image);
    const chosen = isOn ? [...others.slice(-1), image] : others;
    if (chosen.length) await (await import('./rt-images.js')).showPlanImages(context, chosen, pixels);
    else set({ xrays: undefined });
  }
  const rows = images.map((image) => {
    const own = image.label || image.file.name;
    const name =
      image.beamNumber === undefined ? own : t('{name}, beam {number}', { name: own, number: image.beamNumber });
    return checkbox(name, false, (isOn) => change(image, isOn).catch(context.fail).then(refresh));
  });
  function refresh(): void {
    rows.forEach((row, i) => (row.querySelector('input')!.checked = openImages().includes(images[i])));
  }
  context.watch(['xrays'], refresh, signal);
  return rows;
}

function createContent(context: Context, scan: OpenScan, signal: AbortSignal): Child[] {
  const { state, t } = context;
  const plan = scan.plan!;
  const lines = (Object.keys(LINES) as (keyof typeof LINES)[]).map((key) =>
    checkbox(t(LINES[key]), state.beamSettings![key], (isOn) => changeSettings(context, { [key]: isOn })),
  );
  const structures = plan.structures.flatMap(({ name, color = DEFAULT_STRUCTURE_COLOR, contours, points }, index) => {
    function change(isOn: boolean): void {
      const others = state.beamSettings!.structures.filter((each) => each !== index);
      changeSettings(context, { structures: isOn ? [...others, index] : others });
    }
    const isOn = state.beamSettings!.structures.includes(index);
    return contours.length || points.length ? checkbox(t(name || msg('No name')), isOn, change, color) : [];
  });
  // Under the picture there is room for little but the beams.
  const open = context.host.offsetWidth > context.host.offsetHeight;
  const section = (title: string, ...children: Child[]): Child =>
    children.length > 0 && h('details', { open }, h('summary', {}, title), ...children);
  return [
    createTitle(context, scan),
    ...createBeamList(context, plan.beams, signal),
    h('div', { class: 'lines' }, ...lines),
    !plan.hasNoScan && section(t('Range and depth'), ...createLimitFields(context, signal)),
    section(t('RT Images'), ...createImageList(context, plan.images, signal)),
    section(t('Structures'), ...structures),
  ];
}

export function createPlanPanel(context: Context): HTMLElement {
  const panel = h('div', { class: 'plan', role: 'group', 'aria-label': context.t('Radiotherapy plan') });
  let [listed, filled]: [object?, AbortController?] = [];
  context.signal.addEventListener('abort', () => filled?.abort());
  context.watch(['scan', 'beamSettings', 'controls'], (state) => {
    const plan = shownBeam(state)?.plan;
    panel.hidden = !plan || !state.controls.includes('beams');
    if (plan === listed) return;
    listed = plan;
    filled?.abort();
    filled = new AbortController();
    panel.replaceChildren(...present(plan ? createContent(context, state.scan!, filled.signal) : []));
  });
  return panel;
}
