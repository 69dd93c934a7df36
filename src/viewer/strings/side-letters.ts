import { msg, type Translate } from './translate.js';

/** Right, left, anterior, posterior, head and feet. */
const LETTERS: string[] = [msg('R'), msg('L'), msg('A'), msg('P'), msg('H'), msg('F')];

/** The letters for the patient's sides, such as those of `edgeLetters`, in the host's language. */
export const sideLetters = (letters: string, t: Translate): string =>
  [...letters].map((letter) => (LETTERS.includes(letter) ? t(letter) : letter)).join('');
