// What to do with dropped files while a scan is open: they may be its labels, or the next scan.
import type { SeriesChoice } from '../../core/error.js';
import { sortInputs } from '../../io/labels/label-client.js';
import type { Context, State } from '../state.js';
import { msg, type Translate } from '../strings/translate.js';

export const uidsOf = (files: SeriesChoice[]): string[] => files.map(({ uid }) => uid);

export const listFiles = ([{ description: name }, ...rest]: SeriesChoice[], t: Translate): string =>
  rest.length ? t('{name} and {count} more', { name, count: rest.length }) : name;

/** With nothing else to be, the files go to the scan's readers, whose refusal says what they are. */
export async function placeFiles(src: File[], { signal, t }: Context): Promise<Partial<State>> {
  const { scans, segmentations, unclear, unreadable, hasPlan } = await sortInputs(src, { signal });
  const all = [...segmentations, ...unclear];
  const asScan = { request: { src } };
  if (scans.length || hasPlan || !all.length) return asScan;
  // DICOM says what it is, and has no slices here.
  const asLabels = {
    labelRequest: { src, only: uidsOf([...all, ...unreadable]), isGuess: all.some(({ slices }) => slices) },
  };
  if (!unclear.length) return asLabels;
  const text = t('{files} could be a scan, or a segmentation of the one that is open.', {
    files: listFiles(unclear, t),
  });
  return { question: { text, answers: { [msg('Open as a scan')]: asScan, [msg('Open as labels')]: asLabels } } };
}
