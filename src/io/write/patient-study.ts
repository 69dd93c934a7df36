import type { DicomAttributes, Volume } from '../../volume/volume.js';
import { ITEM_TAGS, PATIENT_STUDY_TAGS } from '../dicom/patient-study-tags.js';
import { element, personName, sequence, shortText } from './dicom-elements.js';
import type { Bytes } from './image.js';

const TIMEZONE_OFFSET = '00080201';
/** Study Date, Time and ID, Accession Number, Referring Physician, birth date and sex must be there, even if empty. */
const REQUIRED = ['00080020', '00080030', '00200010', '00080050', '00080090', '00100030', '00100040'];
const MAX_TEXT_LENGTH = 1024;

/** Values are copied as they are, even faulty ones: to an archive a corrected value is a conflict too. */
function encodeAttributes(attributes: DicomAttributes, tags: Record<string, string>): Bytes[] {
  return Object.entries(tags).flatMap(([tag, vr]) => {
    const [value, number] = [attributes[tag], parseInt(tag, 16)];
    if (vr === 'SQ') {
      return Array.isArray(value) ? sequence(number, ...value.map((item) => encodeAttributes(item, ITEM_TAGS))) : [];
    }
    if (typeof value !== 'string') return [];
    return element(number, vr, value.slice(0, MAX_TEXT_LENGTH).replace(/[\p{Cc}\p{Cs}]/gu, ' '));
  });
}

/** Anonymisers often say that the identity is removed, but not how. Copied, that would make our file invalid. */
function withoutBareRemoval(attributes: DicomAttributes = {}): DicomAttributes {
  const hasMethod = attributes['00120063']?.length || attributes['00120064']?.length;
  if (attributes['00120062'] !== 'YES' || hasMethod) return attributes;
  return Object.fromEntries(Object.entries(attributes).filter(([tag]) => !tag.startsWith('0012006')));
}

/** The elements that name the scan's patient and describe its study, but for the study's UID. */
export function patientStudyElements({ patientName, patientId, patientStudy }: Volume['dicom'] = {}): Bytes[] {
  const empty = Object.fromEntries(REQUIRED.map((tag) => [tag, '']));
  return [
    element(0x00100010, 'PN', personName(patientName)),
    element(0x00100020, 'LO', shortText(patientId)),
    ...encodeAttributes({ ...empty, ...withoutBareRemoval(patientStudy) }, PATIENT_STUDY_TAGS),
  ];
}

/** The present, in the scan's time zone if it names one, since that holds for every time in the file; else local. */
export function dicomNow({ patientStudy }: Volume['dicom'] = {}): [date: string, time: string] {
  const now = new Date();
  const [, sign, hours, minutes] = /^([+-])(\d\d)(\d\d)$/.exec(String(patientStudy?.[TIMEZONE_OFFSET])) ?? [];
  const offsetMinutes = sign ? Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) : -now.getTimezoneOffset();
  const shifted = new Date(now.getTime() + 60_000 * offsetMinutes);
  return shifted.toISOString().replace(/[-:Z]/g, '').split('T') as [string, string];
}
