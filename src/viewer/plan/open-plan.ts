// Opens a planning system's export: the plan, and the CT that it was made on.
import { SkiagramError, type PlanChoice } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import { loadPlan } from '../../radiotherapy/load/load-plan.js';
import type { Plan } from '../../radiotherapy/plan.js';
import { scanWarnings } from '../../radiotherapy/scan-warnings.js';
import type { Volume, Warning } from '../../volume/volume.js';
import { EXAMPLE_PLAN, readRequest, type ReadScan } from '../open/open-scan.js';
import type { Context, OpenScan, Question, ScanRequest, ScanSource } from '../state.js';
import type { Translate } from '../strings/translate.js';
import { blankScan } from './blank-scan.js';
import { planName } from './panel.js';
import { startPlans } from './start.js';

export interface PlanRequest {
  /** By default the scan's own input. */
  src?: ScanSource | Plan;
  /** Which of several plans, and what there was to choose from. */
  uid?: string;
  choices?: PlanChoice[];
  /** Whether the user dropped it on the open scan. */
  isDropped?: boolean;
}

export interface OpenPlan extends Plan {
  /** Whether its CT is missing, so that the scan is only an empty stand-in. */
  hasNoScan: boolean;
}

const NO_SCAN: Warning = {
  code: 'no-scan',
  message: "The plan's CT is not among the files, so only fields and structures are drawn.",
};

const isPlan = (src: unknown): src is Plan => Array.isArray((src as Plan | undefined)?.beams);
const holdsNoScan = (error: unknown): boolean => error instanceof SkiagramError && error.code === 'not-a-volume';
const frameOf = ({ dicom }: Plan | Volume): string | undefined => dicom?.frameOfReferenceUid;

function askWhichPlan(request: ScanRequest, choices: PlanChoice[], t: Translate): Question {
  const answers = choices.map((choice, i) => [
    `${i + 1}. ${planName(choice, t)}`,
    { request: { ...request, plan: { ...request.plan, uid: choice.uid, choices } } },
  ]);
  return {
    text: t('There are {count} radiotherapy plans. Open which?', { count: choices.length }),
    answers: Object.fromEntries(answers),
  };
}

/** The scan with these warnings about its plan, in place of any earlier ones. */
function withWarnings(loaded: ReadScan, open: OpenScan | undefined, added: Warning[]): ReadScan {
  const own = loaded.volume.warnings.filter(
    (warning) => warning.code !== 'unopened-plan' && !open?.plan?.warnings.includes(warning),
  );
  return { ...loaded, volume: { ...loaded.volume, warnings: [...own, ...added] } };
}

/** Warnings about a plan on one scan, which do not hold when it goes on to another. */
const addedHere = new WeakSet<Warning>();

function join(plan: Plan, loaded: ReadScan | undefined, open: OpenScan | undefined): ReadScan {
  const own = plan.warnings.filter((warning) => !addedHere.has(warning));
  const added = loaded ? scanWarnings(plan, loaded.volume) : [NO_SCAN];
  added.forEach((warning) => addedHere.add(warning));
  const warnings = [...own, ...added];
  return {
    ...withWarnings(loaded ?? { volume: blankScan(plan) }, open, warnings),
    plan: { ...plan, warnings, hasNoScan: !loaded },
    // The plan draws its structure set itself.
    mayHaveLabels: loaded?.mayHaveLabels && !plan.structures.length,
  };
}

/** Another plan on the same scan needs no second reading of that. */
const isStillOpen = (request: ScanRequest, open: OpenScan): boolean =>
  !open.isSynthetic &&
  (['src', 'volume', 'unit', 'spacing'] as const).every((key) => request[key] === open.request[key]) &&
  (request.series ? !!open.uid?.startsWith(request.series) : !open.request.series);

/** `reading` is the scan of the request's input, where the plan was noticed only in the course of reading that. */
export async function readExport(
  context: Context,
  request: ScanRequest,
  reading: Promise<ReadScan> | undefined,
  options: TaskOptions,
): Promise<ReadScan> {
  const { state, set } = context;
  const open = state.scan;
  startPlans(context);
  if (request.src === EXAMPLE_PLAN) {
    const { plan, ...chest } = await (await import('../../phantom/planned-chest.js')).plannedChest(options);
    return join(plan, chest, open);
  }
  const hasInput = !!(request.src ?? request.volume);
  const hasOpenScan = !!open && !open.plan?.hasNoScan;
  const read = async (series = request.series): Promise<ReadScan> =>
    hasOpenScan && isStillOpen({ ...request, series }, open)
      ? { volume: open.original ?? open.volume, uid: open.uid }
      : readRequest({ ...request, series }, hasOpenScan ? open : undefined, options);
  const first = await reading?.catch(() => undefined);
  if (first && !first.hasPlan && open?.plan && open.request.src !== request.src) {
    const isItsScan = open.plan.hasNoScan && frameOf(open.plan) && frameOf(open.plan) === frameOf(first.volume);
    return isItsScan ? join(open.plan, first, open) : first;
  }

  const { src = request.src!, uid } = request.plan ?? {};
  let plan: Plan;
  try {
    plan = isPlan(src) ? src : await loadPlan(src, { plan: uid, ...options });
  } catch (error) {
    if (!(error instanceof SkiagramError)) throw error;
    const question = error.plans && askWhichPlan(request, error.plans, context.t);
    // The scan is of use without a plan that we refuse, or that is still to be chosen.
    const refusal = { code: 'unopened-plan', message: `Only the scan was opened. ${error.message}` };
    if (first) return { ...withWarnings(first, open, question ? [] : [refusal]), question, mayHaveLabels: false };
    if (question) set({ question });
    if (reading && !question) {
      await reading.catch((cause) =>
        holdsNoScan(cause) && error.code !== 'missing-file' ? undefined : Promise.reject(cause),
      );
    }
    throw error;
  }

  if (first && (!plan.series || request.series || first.uid?.startsWith(plan.series))) return join(plan, first, open);
  const isInOneInput = src === request.src;
  const scan = hasInput
    ? isInOneInput && plan.series
      ? read(request.series ?? plan.series)
      : (reading ?? read())
    : undefined;
  const loaded = await scan?.catch((error) => (isInOneInput && holdsNoScan(error) ? undefined : Promise.reject(error)));
  if (!loaded && src === state.dropped && hasOpenScan && !open.isSynthetic && !isOfAnotherScan(plan, open.volume)) {
    set({ request: { ...open.request, plan: { src: plan, isDropped: true } } });
  }
  return join(plan, loaded, open);
}

/** A plan that comes alone is laid on the open scan unless this shows it to be of another. */
function isOfAnotherScan(plan: Plan, volume: Volume): boolean {
  if (frameOf(plan) && frameOf(volume)) return frameOf(plan) !== frameOf(volume);
  return scanWarnings(plan, volume).some(({ code }) => code === 'isocenter-outside');
}
