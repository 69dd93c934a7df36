import type { Warning } from '../volume.js';

export const LEVELS_ADVICE = 'If it looks wrong, set air and water.';

/** Whether choosing air and water answers this warning. */
export const isAboutLevels = ({ code, message }: Warning): boolean =>
  code === 'not-hounsfield' || message.endsWith(LEVELS_ADVICE);
