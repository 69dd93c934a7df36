// Every text that the element shows can be replaced by the host. The English text is its own key, and the build
// collects the keys into `skiagram/strings.json`, so write them as literals, in whole sentences with named placeholders.
//
//   const { t } = context;
//   t('Remove {name}', { name })
//   t(['{count} body', '{count} bodies'], { count })     A plural. The second form is the key.
//   const MODES = { edges: msg('Edges') };  t(MODES[mode])     `msg` marks a key that is translated later.
//
// A pure function that makes text takes `t: Translate` as a parameter; its tests pass `english`.
//
// The strings can change at any time. Each pane is then made again, with its layers. A feature's own panel must ask for
// that: `stage.after(keepTranslated(context, createPanel))`, from keep-translated.ts.
//
// What the host's code reads stays English: errors, warnings, the stages of a `Task`, and all that is written to a
// file. Write those as plain literals or templates, and show them with `t.message(error)` or `t.message(task.stage)`.
import { hasOwn } from '../check.js';
import { translateMessage } from './translate-message.js';

/** A replacement for a text that has a `{count}`, by the plural categories of the element's language. */
export type PluralForms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** Replacements, by the English text. `skiagram/strings.json` lists the texts. */
export type ViewerStrings = Record<string, string | PluralForms>;

export type Values = Record<string, string | number>;

export interface Translate {
  (english: string | readonly [one: string, other: string], values?: Values): string;
  /** For an English text whose placeholders are filled in already. */
  message(english: string | { message: string; code?: unknown }): string;
}

export const msg = <Text extends string>(english: Text): Text => english;

export function createTranslate(current: () => { strings?: ViewerStrings; language?: string }): Translate {
  function t(english: string | readonly [string, string], values: Values = {}): string {
    const { strings = {}, language } = current();
    const [one, other] = typeof english === 'string' ? [english, english] : english;
    const count = Number(values.count);
    const forms = hasOwn(strings, other) ? strings[other] : count === 1 ? one : other;
    const text =
      typeof forms === 'string' ? forms : (forms[new Intl.PluralRules(language).select(count)] ?? forms.other);
    return text.replace(/\{(\w+)\}/g, (whole, name) => String(hasOwn(values, name) ? values[name] : whole));
  }
  t.message = (english: string | { message: string; code?: unknown }): string => {
    const { message, code } = typeof english === 'string' ? { message: english, code: undefined } : english;
    const { strings } = current();
    return strings ? translateMessage(message, code, Object.keys(strings), t) : message;
  };
  return t;
}

export const english = createTranslate(() => ({}));
