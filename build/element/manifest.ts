// custom-elements.json, by version 2.1 of the schema at github.com/webcomponents/custom-elements-manifest.
import type { ElementMembers } from './members.ts';

const TAG = 'drr-viewer';
const MODULE = 'dist/element.js';

const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** One match for each different first group. */
const distinct = (text: string, pattern: RegExp): RegExpMatchArray[] => [
  ...new Map([...text.matchAll(pattern)].map((match) => [match[1], match])).values(),
];

/** `source` is the text of all the viewer's scripts and styles, in which its slots, parts and variables are found. */
export function manifestOf(members: ElementMembers, attributes: readonly string[], source: string): object {
  const { description, properties, methods, events } = members;
  const element = {
    kind: 'class',
    name: 'DrrViewer',
    description,
    customElement: true,
    tagName: TAG,
    superclass: { name: 'HTMLElement', package: 'global:' },
    attributes: attributes.map((name) => {
      const property = properties.find((each) => each.name === camelCase(name));
      const text = property?.type === 'boolean' ? 'boolean' : 'string';
      return { name, fieldName: property?.name, description: property?.description, type: { text } };
    }),
    members: [
      ...properties.map(({ name, description, type, setterType }) => ({
        kind: 'field',
        name,
        description,
        type: { text: setterType ?? type },
        readonly: !setterType || undefined,
        attribute: attributes.find((attribute) => camelCase(attribute) === name),
      })),
      ...methods.map(({ name, description, type, parameters }) => ({
        kind: 'method',
        name,
        description,
        parameters: parameters.map((parameter) => ({ ...parameter, type: { text: parameter.type } })),
        return: { type: { text: type } },
      })),
    ],
    events: events.map((event) => ({ ...event, type: { text: event.type } })),
    slots: distinct(source, /\bh\('slot'(?:, \{ name: '([\w-]+)')?/g).map(([, name = '']) => ({ name })),
    cssParts: distinct(source, /\bpart(?:: |', | = )'([\w-]+)'/g).map(([, name]) => ({ name })),
    cssProperties: distinct(source, /var\((--drr-[\w-]+)(?:, ([^()]+))?/g).map(([, name, value]) => ({
      name,
      default: value,
    })),
  };
  const declaration = { name: element.name, module: MODULE };
  const exports = [
    { kind: 'js', name: element.name, declaration },
    { kind: 'custom-element-definition', name: TAG, declaration },
  ];
  return {
    schemaVersion: '2.1.0',
    modules: [{ kind: 'javascript-module', path: MODULE, declarations: [element], exports }],
  };
}
