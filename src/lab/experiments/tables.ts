// The results as rows of text, a heading first, for the page and the command line alike.
import type { ErrorStudy } from './errors.js';
import type { ReconstructionStudy } from './reconstructions.js';
import { LABELS } from './setup.js';
import { TIMED, type SpeedStudy, type Timing } from './speed.js';

export const errorTable = ({ methods }: ErrorStudy): string[][] => [
  ['', ...methods.map(({ variant }) => LABELS[variant])],
  ['mean error', ...methods.map(({ meanPercent }) => `${meanPercent.toFixed(3)}%`)],
  ['worst view', ...methods.map(({ percent }) => `${percent.reduce((a, b) => Math.max(a, b)).toFixed(3)}%`)],
];

export const sartTable = ({ reconstructions }: ReconstructionStudy): string[][] => [
  ['', ...reconstructions.map(({ variant }) => LABELS[variant])],
  ['RMS, all voxels', ...reconstructions.map(({ rms }) => rms.toFixed(5))],
  ['RMS, inside the skull', ...reconstructions.map(({ rmsInside }) => rmsInside.toFixed(5))],
];

/** The paper's figures from texture memory, at 512³ and 360 views: ms and GB/s in the order of `TIMED`. */
const PAPER: Record<string, [string, number][]> = {
  'GTX 970': [
    ['4.59', 118],
    ['15.2', 143],
    ['4.97', 334],
    ['3.28', 502],
  ],
  'GTX 1080': [
    ['3.46', 157],
    ['6.74', 323],
    ['2.40', 686],
    ['2.23', 740],
  ],
};

const figure = (value: number): string => (value >= 1000 ? value.toFixed(0) : value.toPrecision(3));

const cell = (timing?: Timing | null): string =>
  timing ? `${figure(timing.ms)} ms, ${figure(timing.gbPerSecond)} GB/s` : 'cannot filter float32';

/** A heading, the measured row if there is one, and the paper's rows. */
export function speedTable(study?: SpeedStudy): string[][] {
  return [
    ['device', 'size', 'views', ...TIMED.map((variant) => LABELS[variant])],
    ...(study
      ? [[study.device, `${study.size}³`, `${study.views}`, ...TIMED.map((variant) => cell(study.timings[variant]))]]
      : []),
    ...Object.entries(PAPER).map(([gpu, row]) => [
      `${gpu} (paper)`,
      '512³',
      '360',
      ...row.map(([ms, rate]) => `${ms} ms, ${rate} GB/s`),
    ]),
  ];
}

export function toMarkdown([heading, ...rows]: string[][]): string {
  const escaped = [heading, ...rows].map((row) => row.map((text) => text.replace(/[|\\]/g, '\\$&')));
  const widths = heading.map((_, column) => Math.max(3, ...escaped.map((row) => row[column].length)));
  escaped.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return escaped.map((row) => `| ${row.map((text, column) => text.padEnd(widths[column])).join(' | ')} |`).join('\n');
}
