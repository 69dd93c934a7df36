// The features of CSS in a style sheet. Nesting is not among them: the build flattens it.
import { readFileSync } from 'node:fs';
import { parse } from 'postcss';
import { descendantsOf, isKnown, lastName, type Use } from './compat-data.js';

/** Where two have one name, the one that is nested least. */
const FUNCTIONS = new Map(
  descendantsOf('css.types')
    .sort((a, b) => b.split('.').length - a.split('.').length)
    .map((feature) => [lastName(feature), feature]),
);

function unitFeature(unit: string): string {
  if (unit.startsWith('cq')) return 'css.types.length.container_query_length_units';
  const size = /^[dsl]v/.test(unit) && { d: 'dynamic', s: 'small', l: 'large' }[unit[0]];
  return `css.types.length.${size ? `viewport_percentage_units_${size}` : unit}`;
}

const captures = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map(([, name]) => name);

export function styleUses(file: string): Use[] {
  const features: string[] = [];
  parse(readFileSync(file, 'utf8')).walk((node) => {
    if (node.type === 'atrule') {
      const rule = `css.at-rules.${node.name}`;
      features.push(rule, ...captures(node.params, /\(([a-z-]+)/g).map((name) => `${rule}.${name}`));
    } else if (node.type === 'rule') {
      features.push(...captures(node.selector, /:([a-z][a-z-]*)/g).map((name) => `css.selectors.${name}`));
    } else if (node.type === 'decl') {
      const property = `css.properties.${node.prop}`;
      features.push(
        property,
        ...node.value.split(/[\s,]+/).map((keyword) => `${property}.${keyword}`),
        ...captures(node.value, /([a-z-]+)\(/g).map((name) => FUNCTIONS.get(name) ?? ''),
        ...captures(node.value, /\d([a-z]+)\b/g).map(unitFeature),
      );
    }
  });
  return features.filter(isKnown).map((feature) => [feature, file]);
}
