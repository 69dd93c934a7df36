// Collects every text that the element can show, as a map that `strings` would take as it is.
import ts from 'typescript';
import { BUILT_IN_NAMES } from './built-in-names.ts';
import { CODE_SUMMARIES } from './code-summaries.ts';
import { calleeOf, parseFolder, visitAll, wordingsOf } from './wordings.ts';

type Entries = Record<string, string | { one: string; other: string }>;

/** The element runs none of these. */
const ELSEWHERE = /^src\/(cli|lab|app)\//;
/** Many messages are a file's name, then one of these verbs. See src/io/errors.ts. */
const PREDICATE =
  /^(is|was|are|has|could|cannot|must|may|does|holds|gives|needs|names|uses|ends|lacks|lies|fails|contains) /;
/** An attribute's name is the standard's in every language. */
const DICOM_NAME = /^[A-Z][\w/-]*( (\(?[A-Z][\w/)-]*|of|to))+$/;
/** The only texts here are the names of passes, of the phantom's parts, and what goes into files. */
const NO_MESSAGES = /^src\/(radiograph\/graph|phantom|io\/write\/dicom)/;
/** A placeholder for a file's name before a message, or for another sentence before or after this one. */
const OTHER_SENTENCE = /^\{\w+\}(: | (?=[A-Z][a-z]* ))|(?<=\.)\{\w+\}$/g;
const ABOUT_A_FILE = /^(corrupt|unsupported|notAVolume|tooLarge|missing|network|warnUnread)$/;

/** The keys of `t` and `msg`, the stages of progress, and the built-in scans' names. */
function labelsAt(node: ts.Node): Entries {
  const asEntries = (expression: ts.Expression): Entries =>
    Object.fromEntries(wordingsOf(expression).flatMap((text) => (hasWord(text) ? [[text, text]] : [])));
  if (ts.isCallExpression(node) && /^(t|msg)$/.test(calleeOf(node)!) && node.arguments.length) {
    const [key] = node.arguments;
    if (!ts.isArrayLiteralExpression(key)) return ts.isTemplateExpression(key) ? {} : asEntries(key);
    const [one, other] = key.elements.map((form) => wordingsOf(form)[0]);
    return { [other]: { one, other } };
  }
  if (!ts.isPropertyAssignment(node)) return {};
  const owner = node.parent.parent;
  const isScanName = ts.isVariableDeclaration(owner) && owner.name.getText() === 'BUILT_IN';
  return isScanName || node.name.getText() === 'stage' ? asEntries(node.initializer) : {};
}

const hasWord = (text: string): boolean => /\p{L}/u.test(text.replace(/\{\w+\}/g, ''));

/** As against shader code, a style, a path or a file's syntax. */
const isProse = (text: string): boolean =>
  /(^|[ (])[A-Za-z][a-z]+[,:]? [a-zA-Z{"\d(]|\} [a-z]{2,}( |\.?$)/.test(text) &&
  !/[\n\t<>=\\;]|\{(?!\w+\})|^(uniform|precision|#)/.test(text.replace(/; /g, ' ').replace(/\{ [\w ,?]+ \}/g, ''));

/** Whether a text goes into a longer one, which is collected in its place. */
function isPart(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent) || ts.isParenthesizedExpression(parent)) return isPart(parent);
  return ts.isTemplateSpan(parent) || (ts.isBinaryExpression(parent) && parent.operatorToken.getText() === '+');
}

/** A second `{count}` becomes `{count2}`. */
function withUniqueNames(text: string): string {
  const seen = new Map<string, number>();
  return text.replace(/\{(\w+)\}/g, (_, name: string) => {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return `{${name}${seen.get(name) === 1 ? '' : seen.get(name)}}`;
  });
}

/** A text that says what is wrong with a file, made into the sentence that it will be part of. */
function withSubject(text: string, parent: ts.Node): string {
  const isCause = ABOUT_A_FILE.test(calleeOf(parent) ?? '') ? /^[a-z]+ /.test(text) : PREDICATE.test(text);
  // src/volume/levels/calibrate.ts goes on from a scan's `kind` with ", so …".
  const isKind = 'name' in parent && (parent.name as ts.Node | undefined)?.getText() === 'kind';
  if (isCause && !text.endsWith('.')) return `{name} ${text}${isKind ? '' : '.'}`;
  return text.replace(/^\{name\} \{kind\}/, '{statement}');
}

/** The sentences and phrases of errors and warnings, cut as src/viewer/strings/translate-message.ts cuts a message. */
function sentencesAt(node: ts.Node): string[] {
  const isText = ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.getText() === '+';
  if (!(isText || isSum) || isPart(node)) return [];
  const isChoice = (each: ts.Node): boolean => ts.isConditionalExpression(each) || ts.isArrayLiteralExpression(each);
  const parent = ts.findAncestor(node.parent, (each) => !isChoice(each))!;
  if (/^(t|msg|matchMedia|querySelector)$/.test(calleeOf(parent) ?? '')) return [];
  if (ts.isPropertyAssignment(parent) && /^(class|name)$/.test(parent.name.getText())) return [];
  return wordingsOf(node as ts.Expression)
    .map((text) => withSubject(text, parent))
    .filter((text) => isProse(text) && !DICOM_NAME.test(text))
    .flatMap((text) => text.match(/.+?([.?](?= )|$)/g)!)
    .map((sentence) => withUniqueNames(sentence.trim().replace(OTHER_SENTENCE, '')))
    .filter(hasWord);
}

export interface Catalogue {
  /** Labels, titles, hints, names and the summaries of codes. Their keys are kept from release to release. */
  labels: Entries;
  /** Sentences of errors and warnings. One that is reworded shows in English, after its code's summary. */
  messages: Entries;
}

export function collectStrings(root: string): Catalogue {
  const labels: Entries = {};
  const sentences: string[] = [];
  for (const file of parseFolder(root, 'src').filter(({ fileName }) => !ELSEWHERE.test(fileName))) {
    visitAll(file, (node) => {
      Object.assign(labels, labelsAt(node));
      if (!NO_MESSAGES.test(file.fileName)) sentences.push(...sentencesAt(node));
    });
  }
  for (const name of BUILT_IN_NAMES) labels[name] = name;
  for (const [code, summary] of Object.entries(CODE_SUMMARIES)) labels[`[${code}]`] = summary;
  const messages = sentences.filter((text) => !Object.hasOwn(labels, text)).map((text) => [text, text]);
  return { labels, messages: Object.fromEntries(messages) };
}
