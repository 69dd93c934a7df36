// Each experiment, run and shown in its section of the page.
import { HALF_WIDTH_MM } from '../../phantom/shepp-logan-shapes.js';
import { studyErrors } from '../experiments/errors.js';
import { studyReconstructions, type Slices } from '../experiments/reconstructions.js';
import { LABELS, type Setup } from '../experiments/setup.js';
import { studySpeed } from '../experiments/speed.js';
import { errorTable, sartTable, speedTable, toMarkdown } from '../experiments/tables.js';
import { copyOnClick, figure, find, greys, showTable, signed } from './dom.js';
import { createErrorPlot } from './error-plot.js';

export interface Outcome {
  /** The figures by projector, as `npm run paper -- --json` prints them. */
  figures: Record<string, unknown>;
  markdown: string;
}

export type Experiment = (setup: Setup) => Promise<Outcome>;

/** The paper's window. */
const SLICE_GREYS = greys(0.16, 0.32);

function errors(section: HTMLElement): Experiment {
  const plot = createErrorPlot(find('.plot', section));
  return async (setup) => {
    const study = await studyErrors(setup);
    const { frontal, methods, projector } = study;
    // Errors shrink with the voxels: one voxel's width of skull is full colour.
    const limit = (2 * HALF_WIDTH_MM) / setup.size;
    find('.results', section).hidden = false;
    plot(methods);
    find('.pictures', section).replaceChildren(
      figure(
        'Truth',
        greys(
          0,
          frontal.data.reduce((a, b) => Math.max(a, b)),
        ),
        { 'frontal view': frontal },
      ),
      ...methods.map(({ variant, difference }) => figure(LABELS[variant], signed(limit), { difference })),
    );
    find('.note', section).textContent =
      `The frontal view, and each projector minus it: blue is −${+limit.toPrecision(2)} mm and orange ` +
      `+${+limit.toPrecision(2)} mm. ${setup.size}³ voxels, held as ${projector.storage} on ` +
      `${projector.backend === 'cpu' ? 'the CPU' : 'WebGL2'}; ${setup.views} views.`;
    showTable(section, errorTable(study));
    const figures = Object.fromEntries(methods.map(({ variant, meanPercent }) => [variant, meanPercent]));
    return { figures, markdown: toMarkdown(errorTable(study)) };
  };
}

function sart(section: HTMLElement): Experiment {
  const column = (caption: string, { axial, sagittal }: Slices): HTMLElement =>
    figure(caption, SLICE_GREYS, { axial, sagittal });
  return async (setup) => {
    const study = await studyReconstructions(setup, (soFar) => {
      find('.results', section).hidden = false;
      find('.pictures', section).replaceChildren(
        column('Phantom', soFar.phantom),
        ...soFar.reconstructions.map((result) => column(LABELS[result.variant], result)),
      );
      showTable(section, sartTable(soFar));
      find('.table', section).hidden = soFar.reconstructions.length === 0;
    });
    const figures = Object.fromEntries(study.reconstructions.map(({ variant, rms }) => [variant, rms]));
    return { figures, markdown: toMarkdown(sartTable(study)) };
  };
}

function speed(section: HTMLElement): Experiment {
  showTable(section, speedTable());
  return async (setup) => {
    const study = await studySpeed(setup);
    const markdown = toMarkdown(speedTable(study));
    showTable(section, speedTable(study));
    section.classList.add('measured');
    find('.controls', section).hidden = false;
    copyOnClick(find('#copy'), section, markdown);
    return { figures: study.timings, markdown };
  };
}

export const EXPERIMENTS = { errors, sart, speed };
export type ExperimentName = keyof typeof EXPERIMENTS;
