import type { DataSet } from 'dicom-parser';
import type { DicomAttributes } from '../../volume/volume.js';
import { decodeText } from './character-sets.js';
import { bytesOf, stringOf } from './data-set.js';
import { ITEM_TAGS, PATIENT_STUDY_TAGS } from './patient-study-tags.js';

function readAttributes(set: DataSet, tags: Record<string, string>, characterSet: string): DicomAttributes {
  const attributes: DicomAttributes = {};
  for (const [tag, vr] of Object.entries(tags)) {
    const element = set.elements[`x${tag}`];
    if (!element) continue;
    const items = element.items?.flatMap(({ dataSet }) => dataSet ?? []) ?? [];
    attributes[tag] =
      vr === 'SQ'
        ? items.map((item) => readAttributes(item, ITEM_TAGS, characterSet))
        : decodeText(bytesOf(set, `x${tag}`), characterSet);
  }
  return attributes;
}

/** The file's patient and study attributes, if it has any. Empty ones are kept: some must be there, even if empty. */
export function readPatientStudy(set: DataSet): DicomAttributes | undefined {
  const attributes = readAttributes(set, PATIENT_STUDY_TAGS, stringOf(set, 'x00080005'));
  return Object.keys(attributes).length ? attributes : undefined;
}
