import type { DataSet } from 'dicom-parser';
import type { DicomAttributes } from '../../volume/volume.js';
import { textIn } from './character-sets.js';
import { itemsOf } from './items.js';
import { ITEM_TAGS, PATIENT_STUDY_TAGS } from './patient-study-tags.js';

function readAttributes(file: DataSet, set: DataSet, tags: Record<string, string>): DicomAttributes {
  const attributes: DicomAttributes = {};
  for (const [tag, vr] of Object.entries(tags)) {
    const key = `x${tag}`;
    if (!set.elements[key]) continue;
    attributes[tag] =
      vr === 'SQ' ? itemsOf(set, key).map((item) => readAttributes(file, item, ITEM_TAGS)) : textIn(file, set, key);
  }
  return attributes;
}

/** The file's patient and study attributes, if it has any. Empty ones are kept: some must be there, even if empty. */
export function readPatientStudy(set: DataSet): DicomAttributes | undefined {
  const attributes = readAttributes(set, set, PATIENT_STUDY_TAGS);
  return Object.keys(attributes).length ? attributes : undefined;
}
