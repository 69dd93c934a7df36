import './valid-language.js';
import uPlot from 'uplot';
import type { MethodError } from '../experiments/errors.js';
import { LABELS, type Compared } from '../experiments/setup.js';

const COLOURS: Record<Compared, string> = {
  dda: '#ff8a65',
  'dda-2x2': '#f2cf63',
  'gjp-spline': '#c49bff',
  'gjp-linear': '#62b8ff',
};
const AXIS: uPlot.Axis = { stroke: '#9ba7b6', grid: { stroke: '#232a34', width: 1 }, ticks: { show: false } };
const HEIGHT = 300;

/** Gives a function that plots error over angle in `holder`, in place of the last plot. */
export function createErrorPlot(holder: HTMLElement): (methods: MethodError[]) => void {
  let plot: uPlot | undefined;
  new ResizeObserver(() => {
    // In the next frame, since the legend may wrap and resize the holder again.
    requestAnimationFrame(() => plot?.setSize({ width: holder.clientWidth, height: HEIGHT }));
  }).observe(holder);

  return (methods) => {
    const angles = methods[0].percent.map((_, view, { length }) => (360 * view) / length);
    const options: uPlot.Options = {
      width: holder.clientWidth,
      height: HEIGHT,
      cursor: { y: false, drag: { x: false } },
      scales: { x: { time: false, range: [0, 360] }, y: { range: (_, __, most) => [0, 1.08 * most] } },
      axes: [
        {
          ...AXIS,
          label: 'angle of view, from the front',
          size: 28,
          incrs: [15, 45, 90, 180],
          values: (_, ticks) => ticks.map((tick) => `${tick}°`),
        },
        { ...AXIS, values: (_, ticks) => ticks.map((tick) => `${tick}%`) },
      ],
      series: [
        { label: 'angle', value: (_, angle) => (angle === null ? 'mean' : `${angle.toFixed(1)}°`) },
        ...methods.map(({ variant, meanPercent }): uPlot.Series => ({
          label: LABELS[variant],
          stroke: COLOURS[variant],
          width: 2,
          points: { show: angles.length < 30, fill: COLOURS[variant] },
          value: (_, percent) => `${(percent ?? meanPercent).toFixed(3)}%`,
        })),
      ],
    };
    plot?.destroy();
    plot = new uPlot(options, [angles, ...methods.map(({ percent }) => percent)], holder);
  };
}
