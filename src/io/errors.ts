import { SkiagramError, type ErrorCode } from '../core/error.js';
import type { Warning } from '../volume/volume.js';

const about =
  (code: ErrorCode, advice: string) =>
  (name: string, cause: string, remedy: string = advice): SkiagramError =>
    new SkiagramError(code, `${name} ${cause}. ${remedy}`);

// Each takes the file's name, then the rest of a sentence about it.
export const corrupt = about('corrupt-file', 'Copy or export it again.');
export const unsupported = about(
  'unsupported-format',
  'Open a CT saved as DICOM, NIfTI, NRRD, MetaImage or a TIFF stack.',
);
export const notAVolume = about('not-a-volume', 'Open a whole scan, with all of its slices.');
export const tooLarge = about('too-large', 'Crop or downsample it first.');
export const missing = about('missing-file', 'Open the header and its data together.');
export const network = about('network', 'Check the address, or download the file and open it.');

export const cutShort = (name: string): SkiagramError => corrupt(name, 'is cut short');
export const overflows = (name: string): SkiagramError =>
  tooLarge(name, 'inflates to more than its header declares', 'It is damaged: export it again.');

/** Text from a file, made fit for one line of a message. */
export const clean = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').trim();
export const quote = (text: string): string => `"${clean(text.slice(0, 80))}"`;

export const reasonOf = (error: unknown): string =>
  clean(error instanceof Error ? error.message : String(error)).replace(/\.$/, '');

/** One warning for all the files that could not be read, if there are any. It quotes the first one's error. */
export function skippedFiles(messages: string[]): Warning[] {
  const count = messages.length > 1 ? `${messages.length} files were` : 'A file was';
  return messages.length ? [{ code: 'skipped-files', message: `${count} left out: ${messages[0]}` }] : [];
}
