// What every image of a study must agree on: the Patient, General Study and Patient Study modules
// (PS3.3, sections C.7.1.1, C.7.2.1 and C.7.2.2).
// Patient's Name, Patient ID and Study Instance UID are not listed: `Volume.dicom` has fields for them.

/** The value representation of each tag. */
// prettier-ignore
export const PATIENT_STUDY_TAGS: Record<string, string> = {
  // Study: date, time, accession number and its issuer, referring and consulting physician.
  '00080020': 'DA', '00080030': 'TM', '00080050': 'SH', '00080051': 'SQ', '00080090': 'PN', '0008009c': 'PN',
  // Timezone Offset From UTC, without which the study's time would mean another moment.
  '00080201': 'SH',
  // Study: description, procedure, physicians of record and reading, diagnoses, referenced study and patient, ID.
  '00081030': 'LO', '00081032': 'SQ', '00081048': 'PN', '00081060': 'PN', '00081080': 'LO', '00081084': 'SQ',
  '00081110': 'SQ', '00081120': 'SQ', '00200010': 'SH',
  // Patient: the ID's issuer and type, birth date and time, sex, quality control subject, other IDs and names.
  '00100021': 'LO', '00100022': 'CS', '00100024': 'SQ', '00100030': 'DA', '00100032': 'TM', '00100040': 'CS',
  '00100200': 'CS', '00101000': 'LO', '00101001': 'PN', '00101002': 'SQ',
  // Patient: age, size, weight, alerts, allergies, ethnic group, occupation, smoking, history, comments, admission.
  '00101010': 'AS', '00101020': 'DS', '00101030': 'DS', '00102000': 'LO', '00102110': 'LO', '00102160': 'SH',
  '00102180': 'SH', '001021a0': 'CS', '001021b0': 'LT', '00104000': 'LT', '00380010': 'LO', '00380500': 'LO',
  // An animal: species, neutering, breed, and who is responsible for it.
  '00102201': 'LO', '00102202': 'SQ', '00102203': 'CS', '00102292': 'LO', '00102293': 'SQ', '00102294': 'SQ',
  '00102297': 'PN', '00102298': 'CS', '00102299': 'LO',
  // Whether and how the patient's identity was removed.
  '00120062': 'CS', '00120063': 'LO', '00120064': 'SQ',
};

/** The same for what the items of those sequences hold: codes, references, IDs, issuers and breed registrations. */
// prettier-ignore
export const ITEM_TAGS: Record<string, string> = {
  '00080100': 'SH', '00080102': 'SH', '00080103': 'SH', '00080104': 'LO', '00080119': 'UC', '00080120': 'UR',
  '00081150': 'UI', '00081155': 'UI', '00100020': 'LO', '00100021': 'LO', '00100022': 'CS', '00100024': 'SQ',
  '00102295': 'LO', '00102296': 'SQ', '00400031': 'UT', '00400032': 'UT', '00400033': 'CS', '00400035': 'CS',
};
