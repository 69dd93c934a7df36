// Built as a file of its own, which is fetched only when there is DICOM to read.
export { default } from 'dicom-parser';
