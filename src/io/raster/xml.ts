// As much of XML as the notes in image files need. Workers have no DOMParser.
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(\w+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : Object.hasOwn(ENTITIES, name!) ? ENTITIES[name!] : whole,
  );
}

export interface XmlElement {
  attributes: Record<string, string | undefined>;
  /** What lies between its tags, as it is written. */
  content: string;
}

/** The elements of this name, in any namespace. They must not hold one another. */
export function xmlElements(xml: string, name: string): XmlElement[] {
  const parts = xml.split(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])`)).slice(1);
  return parts.map((part) => {
    const [head = ''] = /^(?:"[^"]*"|'[^']*'|[^>"'])*>/.exec(part) ?? [];
    const pairs = [...head.matchAll(/\s([\w:]+)\s*=\s*(["'])(.*?)\2/gs)].map(([, key, , value]) => [
      key,
      decodeEntities(value),
    ]);
    const [content] = head.endsWith('/>')
      ? ['']
      : part.slice(head.length).split(new RegExp(`</(?:\\w+:)?${name}\\s*>`));
    return { attributes: Object.fromEntries(pairs), content };
  });
}

export const xmlText = ({ content }: XmlElement): string =>
  /^\s*<!\[CDATA\[(.*)\]\]>\s*$/s.exec(content)?.[1].replaceAll(']]]]><![CDATA[>', ']]>') ?? decodeEntities(content);
