// The words for angles in the host's language, such as the French OAG for LAO. What is shown can also be typed.
import { formatAngles } from '../camera/angles.js';
import type { View } from '../camera/view.js';
import { msg, type Translate } from './translate.js';

const WORDS = [msg('LAO'), msg('RAO'), msg('CRA'), msg('CAU'), msg('Gantry'), msg('Couch'), msg('Coll')];

export const shownAngles = (view: View, t: Translate): string =>
  formatAngles(view).replace(/[a-z]+/gi, (word) => t(word));

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{M}]/gu, '');

/** Typed angles, in the words that `parseAngles` knows. A word runs from a letter to the next number or its sign. */
export const inEnglish = (typed: string, t: Translate): string =>
  typed.replace(/\p{L}.*?(?=[+−-]?\d|$)/gu, (word) => {
    const english = WORDS.find((each) => lettersOf(t(each)) === lettersOf(word));
    return english && english !== t(english) ? `${english} ` : word;
  });
