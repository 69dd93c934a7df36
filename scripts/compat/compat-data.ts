// Questions to MDN's browser-compat-data. A feature is named by its path there, such as `api.URL.canParse_static`.
import { createRequire } from 'node:module';
import type { BrowserName, Identifier } from '@mdn/browser-compat-data';
import { OLDEST_BROWSERS } from '../../src/core/browser-support.js';

const data: Identifier = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** A feature, and the file that uses it. */
export type Use = [feature: string, file: string];

const { chrome, firefox, safari } = OLDEST_BROWSERS;
const OLDEST = {
  chrome,
  chrome_android: chrome,
  edge: chrome,
  firefox,
  firefox_android: firefox,
  safari,
  safari_ios: safari,
};

const entry = (feature: string): Identifier | undefined =>
  feature
    .split('.')
    .reduce<Identifier | undefined>(
      (parent, key) => (parent && Object.hasOwn(parent, key) ? parent[key] : undefined),
      data,
    );

export const isKnown = (feature: string): boolean => Boolean(entry(feature)?.__compat);

/** The features one level below this one. */
export const childrenOf = (feature: string): string[] =>
  Object.keys(entry(feature) ?? {})
    .filter((key) => key !== '__compat')
    .map((key) => `${feature}.${key}`);

/** The features on all levels below this one. */
export const descendantsOf = (feature: string): string[] =>
  childrenOf(feature).flatMap((child) => [child, ...descendantsOf(child)]);

export const lastName = (feature: string): string => feature.slice(feature.lastIndexOf('.') + 1);

/** The first version that has the feature under its own name and without a flag, or Infinity. */
export function firstVersion(feature: string, browser: BrowserName): number {
  const plain = [entry(feature)!.__compat!.support[browser] ?? []]
    .flat()
    .filter(({ flags, prefix, alternative_name }) => !flags && !prefix && !alternative_name);
  if (plain.every(({ version_removed }) => version_removed)) return Infinity;
  return Math.min(...plain.map(({ version_added }) => parseFloat(String(version_added).replace('≤', '')) || Infinity));
}

/** Each of the oldest browsers that lacks the feature, with the version that it would take. */
export const lackedBy = (feature: string): string[] =>
  Object.entries(OLDEST).flatMap(([browser, oldest]) => {
    const first = firstVersion(feature, browser as BrowserName);
    return first > Number(oldest) ? [`${browser} ${first === Infinity ? 'never' : first}`] : [];
  });

/** The features that a global's name, or a member of that global or class, may stand for. */
export function featuresOf(owner: string, member?: string): string[] {
  const roots = [`api.${owner}`, `javascript.builtins.${owner}`, `webassembly.api.${owner}`];
  if (owner === 'WebAssembly') roots.push('webassembly.api');
  if (/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/.test(owner)) roots.push('javascript.builtins.TypedArray');
  const paths = member
    ? roots.flatMap((root) => [`${root}.${member}`, `${root}.${member}_static`])
    : [...roots, `api.Window.${owner}`];
  return paths.filter(isKnown);
}
