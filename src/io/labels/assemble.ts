// From the segments of one or more files to `Labels`: their names, their ids, and what the user must be told.
import { refuseOption } from '../../core/error.js';
import { createStructure, type Labels } from '../../volume/labels/labels.js';
import { plainName } from '../../volume/labels/match-names.js';
import type { NameTable } from '../../volume/labels/name-table.js';
import type { Warning } from '../../volume/volume.js';
import { clean, quote } from '../errors.js';
import { isUnnamed } from '../loader/data-files.js';
import type { FileSegment, Segmentation, TargetScan } from './segment.js';

const NAMES_SHOWN = 5;
/** The value of a segment that has no number of its own. */
const UNNUMBERED = 0;
const NOT_DRAWN = { runs: new Uint32Array(0), isDrawn: false, isClipped: false };

const stemOf = (fileName: string): string | undefined =>
  isUnnamed({ name: fileName })
    ? undefined
    : fileName.replace(/^.*\//, '').replace(/(\.seg)?\.(nii|nrrd|nhdr|mh[ad]|hdr|tiff?)(\.gz)?$/i, '');

/** A mask is called after its file, and a label map's values by the table. */
function nameSegments(
  { fileName, segments, takesTable }: Segmentation,
  isAlone: boolean,
  table?: NameTable,
): FileSegment[] {
  if (!takesTable) return segments;
  const { names = {}, colors = {} } = table ?? {};
  const [only = { ...NOT_DRAWN, value: UNNUMBERED }] = segments;
  const stem = stemOf(fileName);
  const listed = Number(Object.entries(names).find(([, name]) => plainName(name) === plainName(stem ?? ''))?.[0]);
  const isMask =
    segments.length <= 1 &&
    !only.name &&
    (isAlone ? listed || !table : listed || !names[only.value] || only.value === 1);
  if (isMask) {
    const value = listed || (isAlone || ![1, 255].includes(only.value) ? only.value : UNNUMBERED);
    return [{ ...only, value, name: stem, color: colors[listed] }];
  }
  return segments.map((segment) => {
    const { value, name, color } = segment;
    const fallback = isAlone || !stem ? undefined : `${stem} ${value}`;
    return { ...segment, name: names[value] ?? name ?? fallback, color: colors[value] ?? color };
  });
}

/** The first to have a value keeps it as its id. The others are numbered on from the highest. */
function assignIds(segments: FileSegment[]): number[] {
  const isValid = (value: number): boolean => Number.isInteger(value) && value > 0;
  let highest = segments.reduce((most, { value }) => (isValid(value) ? Math.max(most, value) : most), 0);
  const taken = new Set<number>();
  return segments.map(({ value }) => {
    const id = isValid(value) && !taken.has(value) ? value : ++highest;
    taken.add(id);
    return id;
  });
}

function warningAbout(code: string, segments: FileSegment[], text: string): Warning[] {
  const names = segments.slice(0, NAMES_SHOWN).map(({ name, value }) => quote(name ?? `Label ${value}`));
  const more = segments.length > NAMES_SHOWN ? ` and ${segments.length - NAMES_SHOWN} more` : '';
  return segments.length ? [{ code, message: `${text}: ${names.join(', ')}${more}.` }] : [];
}

/** A hundred masks with one fault get one warning. */
function mergeWarnings(files: Segmentation[]): Warning[] {
  const all = files.flatMap(({ warnings }) => warnings);
  return [...new Set(all.map(({ code }) => code))].map((code) => {
    const [first, ...rest] = all.filter((warning) => warning.code === code);
    return rest.length ? { code, message: `${first.message} There are ${rest.length + 1} warnings like this.` } : first;
  });
}

export function assembleLabels(files: Segmentation[], { dims, indexToWorld }: TargetScan, table?: NameTable): Labels {
  const segments = files.flatMap((file) => nameSegments(file, files.length === 1, table));
  // What the table lists can be asked for by name in every scan of a study, whether it is in this one or not.
  if (table && files.length === 1 && files[0].takesTable) {
    const present = new Set(segments.map(({ value }) => value));
    for (const [value, name] of Object.entries(table.names)) {
      if (!present.has(Number(value)))
        segments.push({ ...NOT_DRAWN, value: Number(value), name, color: table.colors[Number(value)] });
    }
  }
  const landmarks = files.flatMap((file) => file.landmarks ?? []);
  const drawn = segments.filter(({ isDrawn }) => isDrawn);
  const subject =
    files.length > 1 ? `The segmentation in ${files[0].fileName} and ${files.length - 1} more` : files[0].fileName;
  if (drawn.length && drawn.every(({ runs, isClipped }) => isClipped && !runs.length)) {
    refuseOption(`${subject} lies wholly outside the scan. Is it of another one?`);
  }

  const warnings = [
    ...mergeWarnings(files),
    ...warningAbout(
      'labels-outside-scan',
      drawn.filter(({ isClipped }) => isClipped),
      'What lies outside the scan is left out of',
    ),
    ...warningAbout(
      'labels-too-small',
      drawn.filter(({ runs, isClipped }) => !runs.length && !isClipped),
      "Too small to hold the centre of any of the scan's voxels",
    ),
  ];
  if (!drawn.length && !landmarks.length) warnings.push({ code: 'empty-labels', message: `${subject} is empty.` });
  const ids = assignIds(segments);
  const structures = segments.map(({ runs, name, color }, i) =>
    createStructure(ids[i], runs, name && clean(name), color),
  );
  return { dims, indexToWorld, structures: structures.sort((a, b) => a.id - b.id), landmarks, warnings };
}
