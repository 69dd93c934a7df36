import { flagOf, type Command } from './arguments.js';
import { INFO, RENDER, VIEW } from './options.js';
import { REGISTER } from './register-options.js';
import { columns } from './terminal.js';

const INPUT = 'INPUT is a file, folder, zip or URL, or several: DICOM, NIfTI, NRRD or MetaImage.';

const indented = (rows: string[][]): string[] => columns(rows).map((line) => `  ${line}`);

export const overview = (): string[] => [
  'Skiagram makes X-ray images from a CT.',
  '',
  'Usage:',
  ...indented([
    ...[VIEW, INFO, RENDER, REGISTER].map(({ name, usage, summary }) => [`skiagram ${name} ${usage}`, summary]),
    ['skiagram COMMAND --help', "List the command's options."],
    ['skiagram --version'],
  ]),
  '',
  INPUT,
];

export const commandHelp = ({ name, usage, summary, options }: Command): string[] => [
  `Usage: skiagram ${name} ${usage} [options]`,
  '',
  summary,
  INPUT,
  '',
  ...indented(
    Object.entries(options).map(([option, { short, kind, help }]) => [
      `${short ? `-${short}, ` : ''}${flagOf(option)} ${kind?.label ?? ''}`,
      help,
    ]),
  ),
];
