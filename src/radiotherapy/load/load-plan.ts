import { refuseOption, SkiagramError, type PlanChoice } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import { quote } from '../../io/errors.js';
import { callWithInputs } from '../../io/loader/call-with-inputs.js';
import type { VolumeInput } from '../../io/loader/inputs.js';
import type { Plan } from '../plan.js';
import workerUrl from './plan-worker.ts?standalone';
import type { SentPlan } from './read-plan.js';

export interface PlanOptions extends TaskOptions {
  /** Which of several plans to open: its SOP Instance UID, as in the `ambiguous-plan` error. */
  plan?: string;
  /** For the input's URLs, such as `Authorization`. They are never sent on to another origin. */
  headers?: HeadersInit;
}

const MAX_NAMED_PLANS = 8;

/**
 * Reads a DICOM RT Plan in a worker, with its structure set and RT Images if they are among the files. It names the
 * plan's CT series, and does not read it. Show the plan's `warnings` to the user.
 */
export async function loadPlan(input: VolumeInput, options?: PlanOptions): Promise<Plan> {
  const { plan } = (options ??= {});
  if (plan !== undefined && typeof plan !== 'string') refuseOption('plan must be a string: a SOP Instance UID.');
  const found = await callWithInputs<SentPlan | PlanChoice[]>(workerUrl, 'load', input, { plan }, options);
  if (Array.isArray(found)) {
    const names = found.slice(0, MAX_NAMED_PLANS).map(({ label, file }) => quote(label || file));
    const list = names.join(', ') + (found.length > names.length ? ', …' : '');
    throw new SkiagramError('ambiguous-plan', `The input holds ${found.length} plans: ${list}. Choose one.`, {
      plans: found,
    });
  }
  const images = found.images.map(({ name, chunks, ...image }) => ({
    ...image,
    file: new File(chunks as BlobPart[], name),
  }));
  return { ...found, images };
}
