// What to do with dropped files while a scan is open: they may be its labels, or the next scan.
import type { SeriesChoice } from '../../core/error.js';
import { sortInputs } from '../../io/labels/label-client.js';
import type { State } from '../state.js';

export const uidsOf = (files: SeriesChoice[]): string[] => files.map(({ uid }) => uid);

export const listFiles = ([first, ...rest]: SeriesChoice[]): string =>
  rest.length ? `${first.description} and ${rest.length} more` : first.description;

/** With nothing else to be, the files go to the scan's readers, whose refusal says what they are. */
export async function placeFiles(src: File[], signal: AbortSignal): Promise<Partial<State>> {
  const { scans, segmentations, unclear, unreadable, hasPlan } = await sortInputs(src, { signal });
  const all = [...segmentations, ...unclear];
  const asScan = { request: { src } };
  if (scans.length || hasPlan || !all.length) return asScan;
  // DICOM says what it is, and has no slices here.
  const asLabels = {
    labelRequest: { src, only: uidsOf([...all, ...unreadable]), isGuess: all.some(({ slices }) => slices) },
  };
  if (!unclear.length) return asLabels;
  const text = `${listFiles(unclear)} could be a scan, or a segmentation of the one that is open.`;
  return { question: { text, answers: { 'Open as a scan': asScan, 'Open as labels': asLabels } } };
}
