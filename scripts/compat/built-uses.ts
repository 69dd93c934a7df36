// The platform's features in a built script, with the libraries in it. There are no types here, so names must do.
import { readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import { childrenOf, featuresOf, lackedBy, lastName, type Use } from './compat-data.js';

/** The oldest browsers have all of this edition's syntax. */
const ECMASCRIPT = 2022;

const methods = ['Array', 'TypedArray', 'String', 'ArrayBuffer', 'Map', 'Set', 'Promise', 'RegExp', 'Object'].flatMap(
  (name) => childrenOf(`javascript.builtins.${name}`),
);
const oldNames = new Set(methods.filter((feature) => !lackedBy(feature).length).map(lastName));
/** Names that objects of the code's own have too. */
const COMMON_NAMES = ['transfer', 'resize', 'escape', 'union', 'difference', 'intersection'];
const newMethods = new Map(
  methods
    .map((feature) => [lastName(feature), feature] as const)
    .filter(([name]) => !oldNames.has(name) && !COMMON_NAMES.includes(name)),
);

/** Throws if the script's syntax is too new. */
export function builtUses(file: string): Use[] {
  const features: string[] = [];
  let tree;
  try {
    tree = parse(readFileSync(file, 'utf8'), { ecmaVersion: ECMASCRIPT, sourceType: 'module' });
  } catch (cause) {
    throw new Error(`${file} is not ES${ECMASCRIPT}.`, { cause });
  }
  simple(tree, {
    // The minifier's own names are shorter.
    Identifier: ({ name }) => void (name.length > 3 && features.push(...featuresOf(name))),
    MemberExpression({ object, property, computed }) {
      if (!computed && object.type === 'Identifier' && property.type === 'Identifier')
        features.push(...featuresOf(object.name === 'navigator' ? 'Navigator' : object.name, property.name));
    },
    CallExpression({ callee }) {
      const name = callee.type === 'MemberExpression' && !callee.computed && (callee.property as { name: string }).name;
      if (name && newMethods.has(name)) features.push(newMethods.get(name)!);
    },
  });
  return features.map((feature) => [feature, file]);
}
