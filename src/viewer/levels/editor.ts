// The histogram with its two marks, which can be dragged, moved by keys, or typed.
import { clamp } from '../../core/math.js';
import type { AirWaterLevels, Volume } from '../../volume/volume.js';
import { pointIn } from '../camera/gestures.js';
import type { Context } from '../state.js';
import { msg } from '../strings/translate.js';
import { adoptStyles } from '../ui/adopt-styles.js';
import { button, h, iconButton, svg } from '../ui/dom.js';
import css from './editor.css?inline';
import { BINS, histogramOf, outline, rangeOf, type Histogram } from './histogram.js';

const NAMES = { air: msg('Air'), water: msg('Water') };
const MARKS = ['air', 'water'] as const;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

export function fillEditor({ host, state, set, t, watch, signal }: Context, panel: HTMLElement): void {
  if (signal.aborted) return;
  adoptStyles(host.shadowRoot!, css);
  let volume: Volume | undefined;
  let histogram: Histogram;
  let range: [number, number];
  /** Where the marks stand. During a drag they are ahead of the state. */
  let levels: AirWaterLevels;

  /** A power of ten, about a pixel of the plot or less. */
  const step = (): number => 10 ** Math.floor(Math.log10((range[1] - range[0]) / 200));
  const tidy = (value: number): number => Number(value.toPrecision(7));

  function move(mark: keyof AirWaterLevels, value: number): void {
    const next = { ...levels, [mark]: tidy(Math.round(clamp(value, ...range) / step()) * step()) };
    if (next.air !== next.water) levels = next;
    showMarks();
  }

  function commit(): void {
    if (levels !== (state.levels ?? histogram.levels)) set({ levels });
  }

  const parts = MARKS.map((mark) => {
    const slider = h('div', { class: `mark ${mark}`, role: 'slider', tabindex: 0, 'aria-label': t(NAMES[mark]) });
    slider.addEventListener('keydown', (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      move(mark, levels[mark] + KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1) * step());
    });
    // A held key repeats faster than a large scan is rescaled.
    slider.addEventListener('keyup', commit);
    slider.addEventListener('blur', commit);
    const input = h('input', { type: 'number', step: 'any' });
    input.addEventListener('change', () => {
      const next = { ...levels, [mark]: input.valueAsNumber };
      if (Number.isFinite(next[mark]) && next.air !== next.water) return set({ levels: next });
      set({ hint: { text: t('Air and water must be two different numbers.') } });
      showMarks();
    });
    return { mark, slider, input };
  });

  function showMarks(): void {
    for (const { mark, slider, input } of parts) {
      slider.style.left = `${(100 * (levels[mark] - range[0])) / (range[1] - range[0])}%`;
      const values = { min: range[0], max: range[1], now: levels[mark] };
      for (const [name, value] of Object.entries(values)) slider.setAttribute(`aria-value${name}`, `${tidy(value)}`);
      input.value = `${tidy(levels[mark])}`;
    }
  }

  const bars = svg('path');
  const chart = svg('svg', { viewBox: `0 0 ${BINS} 1`, preserveAspectRatio: 'none', 'aria-hidden': 'true' }, bars);
  const plot = h('div', { class: 'plot' }, chart, ...parts.map(({ slider }) => slider));
  const valueAt = (event: PointerEvent): number =>
    range[0] + (pointIn(plot, event)[0] / plot.offsetWidth) * (range[1] - range[0]);
  let dragged: keyof AirWaterLevels | undefined;
  plot.addEventListener('pointerdown', (event) => {
    const [toAir, toWater] = MARKS.map((mark) => Math.abs(levels[mark] - valueAt(event)));
    const { mark, slider } = parts[toAir <= toWater ? 0 : 1];
    event.preventDefault();
    slider.focus();
    plot.setPointerCapture(event.pointerId);
    move((dragged = mark), valueAt(event));
  });
  plot.addEventListener('pointermove', (event) => dragged && move(dragged, valueAt(event)));
  plot.addEventListener('lostpointercapture', () => {
    dragged = undefined;
    commit();
  });

  function close(): void {
    set({ isLevelsOpen: false });
    host.shadowRoot!.querySelector<HTMLElement>('.surface')!.focus();
  }
  const title = t('Air and water');
  const reset = button(t('Reset'), () => set({ levels: undefined }), {
    class: 'filled',
    'aria-label': t('Reset air and water'),
  });
  const fields = parts.map(({ mark, input }) => h('label', { class: mark }, t(NAMES[mark]), input));
  const heading = h(
    'div',
    {},
    h('h2', {}, title),
    h('small', {}, t("in the file's values")),
    iconButton('close', t('Close'), close),
  );
  panel.append(
    h('div', { class: 'card', role: 'group', 'aria-label': title }, heading, plot, h('div', {}, ...fields, reset)),
  );
  panel.addEventListener('keydown', ({ key }) => key === 'Escape' && close());

  watch(['scan', 'levels', 'isLevelsOpen'], ({ scan, isLevelsOpen }) => {
    if (!scan || !isLevelsOpen) return void (volume = undefined);
    const isNew = volume !== (scan.original ?? scan.volume);
    if (isNew) histogram = histogramOf((volume = scan.original ?? scan.volume));
    reset.disabled = !state.levels;
    if (!isNew && (dragged || levels === state.levels)) return;
    levels = state.levels ?? histogram.levels;
    range = rangeOf(histogram, levels);
    bars.setAttribute('d', outline(histogram, range));
    showMarks();
  });
  // Focus is not taken from the rest of the page, as it would be when the host changes the language.
  const isElsewhere = (): boolean => !host.shadowRoot!.activeElement && document.activeElement !== document.body;
  watch(['isLevelsOpen'], ({ isLevelsOpen }) => isLevelsOpen && !isElsewhere() && parts[0].slider.focus());
}
