// From a request to labels, once their scan is open. Those that were open stay until the next are whole.
import { refuseOption, SkiagramError, type SeriesChoice } from '../../core/error.js';
import type { TaskOptions } from '../../core/progress.js';
import { readLabelsInWorker, sortInputs } from '../../io/labels/label-client.js';
import { checkLabels, isLabels, type Labels } from '../../volume/labels/labels.js';
import { overlaps } from '../../volume/labels/match-grids.js';
import type { Context, OpenScan, Question, ScanSource } from '../state.js';
import { msg, type Translate } from '../strings/translate.js';
import { activeLabelRequest, withLabels, type SegmentationRequest } from './label-request.js';
import { listFiles, uidsOf } from './sorted-files.js';

function askAbout(
  unclear: SeriesChoice[],
  others: SeriesChoice[],
  src: ScanSource,
  t: Translate,
): Question | undefined {
  if (!unclear.length) return undefined;
  const text = t('{files} came with the scan, and may be a segmentation of it.', { files: listFiles(unclear, t) });
  return {
    text,
    answers: { [msg('Open as labels')]: { labelRequest: { src, only: uidsOf([...others, ...unclear]) } } },
  };
}

async function read(
  { src, only, isBesideScan }: SegmentationRequest,
  { volume, uid }: OpenScan,
  t: Translate,
  options: TaskOptions,
): Promise<{ labels?: Labels; question?: Question }> {
  if (isLabels(src)) {
    checkLabels(src);
    if (!overlaps(volume, src)) refuseOption('The labels lie wholly outside the scan. Are they of another one?');
    return { labels: { ...src, landmarks: src.landmarks ?? [], warnings: src.warnings ?? [] } };
  }
  if (!isBesideScan) return { labels: await readLabelsInWorker(src, { volume, ...options }, only) };
  const sorted = await sortInputs(src, options);
  const [sure, unclear] = [[...sorted.segmentations, ...sorted.unreadable], sorted.unclear].map((files) =>
    files.filter((file) => file.uid !== uid),
  );
  const labels = sure.length ? await readLabelsInWorker(src, { volume, ...options }, uidsOf(sure)) : undefined;
  return { labels, question: askAbout(unclear, sure, src, t) };
}

export function start(context: Context): void {
  const { state, set, t } = context;
  context.follow(['labelRequest', 'request', 'scan'], async (signal) => {
    const { request, scan } = state;
    const wanted = activeLabelRequest(state);
    if (!wanted?.scanInput || !scan || scan.request !== request || wanted.openedFor === request) return;
    const done = { labelRequest: { ...wanted, openedFor: request } };
    const cancel = (): void => set({ labelRequest: undefined });
    signal.addEventListener('abort', () => state.loading?.cancel === cancel && set({ loading: undefined }));
    const onProgress = ({ fraction }: { fraction?: number }): void => {
      if (!signal.aborted) set({ loading: { stage: 'Reading labels', fraction, cancel } });
    };
    onProgress({});
    try {
      const { labels, question } = await read(wanted, scan, t, { signal, onProgress });
      signal.throwIfAborted();
      const shown = wanted.src === state.dropped && { isSettingsOpen: true, structureRequest: undefined };
      set({ ...done, question, ...(labels && { ...withLabels(state, labels), ...shown }) });
    } catch (error) {
      if (signal.aborted) return;
      const text = msg('These files were taken for a segmentation of the open scan.');
      const answers = { [msg('Open as a scan')]: { request: { src: wanted.src as ScanSource }, error: undefined } };
      const mayBeScan = wanted.isGuess && error instanceof SkiagramError && error.code === 'invalid-option';
      set({ labelRequest: undefined, question: mayBeScan ? { text, answers } : undefined });
      context.fail(error);
    }
  });
}
