import type { SeriesChoice } from '../../core/error.js';
import type { Source } from '../bytes/source.js';
import type { ReadContext } from '../loader/candidate.js';
import { choiceOf, dicomSegmentations, findContents, planAmong } from '../loader/contents.js';
import { classifyCandidates } from './classify.js';
import { readEmbeddedNames } from './embedded-names.js';

/** A scan's `uid` is for `loadVolume`'s `series`, and a segmentation's for `only`. One that is unclear serves as either. */
export interface SortedInputs {
  scans: SeriesChoice[];
  segmentations: SeriesChoice[];
  unclear: SeriesChoice[];
  /** Set if there is a radiotherapy plan too. */
  hasPlan?: true;
  unreadable: SeriesChoice[];
}

export async function sortContents(sources: Source[], context: ReadContext): Promise<SortedInputs> {
  const contents = await findContents(sources, { ...context, keepsFlat: true });
  const kinds = await classifyCandidates(contents.candidates);
  for (const [i, { file }] of contents.candidates.entries()) {
    if (kinds[i] === 'unclear' && (await readEmbeddedNames(file!)).length) kinds[i] = 'segmentation';
  }
  // A flat image is a cropped segmentation, or nothing that can be opened.
  const ofKind = (kind: (typeof kinds)[number]): SeriesChoice[] =>
    contents.candidates
      .filter(({ file }, i) => kinds[i] === kind && (kind === 'segmentation' || !file?.raster.dims.includes(1)))
      .map(choiceOf);
  const dicoms = dicomSegmentations(contents).map(({ instance: { name, description, identity } }) => ({
    uid: name,
    description: description || name,
    modality: identity.modality ?? '',
    slices: 0,
  }));
  return {
    scans: ofKind('scan'),
    segmentations: [...dicoms, ...ofKind('segmentation')],
    unclear: ofKind('unclear'),
    ...(planAmong(contents) && { hasPlan: true }),
    unreadable: ofKind('unreadable'),
  };
}
