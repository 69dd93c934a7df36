import { SkiagramError, withDetails } from '../../core/error.js';
import type { Volume } from '../../volume/volume.js';
import type { Source } from '../bytes/source.js';
import { quote, skippedFiles } from '../errors.js';
import { findOnlyScan } from '../labels/classify.js';
import type { Candidate, ReadContext } from './candidate.js';
import { choiceOf, dicomSegmentations, findContents, planAmong, whyNoScan } from './contents.js';

function choose(candidates: Candidate[], series: string | undefined, hasPlan: boolean): Candidate {
  const exact = candidates.find(({ uid }) => uid === series);
  if (exact) return exact;
  const matches = series === undefined ? candidates : candidates.filter(({ uid }) => uid.startsWith(`${series}#`));
  if (matches.length === 1) return matches[0];
  const choices = (matches.length ? matches : candidates).map(choiceOf);
  const shown = choices.slice(0, 8).map(({ description, slices }) => `${quote(description)} (${slices} slices)`);
  const list = [...shown, ...(choices.length > shown.length ? ['…'] : [])].join(', ');
  const held = `${hasPlan ? 'a radiotherapy plan and ' : ''}${choices.length} series`;
  throw matches.length
    ? withDetails(
        new SkiagramError('ambiguous-series', `The input holds ${held}: ${list}. Choose one.`, { series: choices }),
        { hasPlan },
      )
    : new SkiagramError('invalid-option', `series ${quote(series!)} is not in the input, which holds ${list}.`, {
        series: choices,
      });
}

export interface LoadedScan {
  volume: Volume;
  /** Which of the input's volumes it is. */
  uid: string;
  /** Whether the input holds other files that could be segmentations. */
  mayHaveLabels: boolean;
  /** Whether it holds a radiotherapy plan. */
  hasPlan: boolean;
}

/** The one scan in these files, or the one that `series` names. */
export async function readScan(sources: Source[], context: ReadContext, series?: string): Promise<LoadedScan> {
  const contents = await findContents(sources, context);
  const { candidates, failures } = contents;
  if (!candidates.length) throw whyNoScan(sources[0].name, contents);
  const scan = series === undefined ? await findOnlyScan(candidates) : undefined;
  const plan = planAmong(contents);
  const chosen = scan ?? choose(candidates, series, !!plan);
  const volume = await chosen.read(context);
  const skipped = failures.filter(({ code }) => code !== 'not-a-volume');
  volume.warnings.push(...skippedFiles(skipped.map(({ message }) => message)));
  // Whoever names the series has looked at what the input holds.
  if (plan && series === undefined) {
    const message = `${plan.file.name} is a radiotherapy plan. Only the scan was opened, and no view of it is a beam's.`;
    volume.warnings.push({ code: 'unopened-plan', message });
  }
  const mayHaveLabels =
    candidates.some((other) => other !== chosen && other.file) || dicomSegmentations(contents).length > 0;
  return { volume, uid: chosen.uid, mayHaveLabels, hasPlan: !!plan };
}
