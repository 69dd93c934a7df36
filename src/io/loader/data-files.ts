import type { Source } from '../bytes/source.js';

/** What an input without a name is called in messages. */
export const unnamed = (index: number, count: number): string => (count > 1 ? `Input ${index + 1}` : 'The input');
export const isUnnamed = ({ name }: { name: string }): boolean => /^(Input \d+|The input)$/.test(name);

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

const loosely = (path: string): string => normalize(path).toLowerCase().replace(/\.gz$/, '');
const baseOf = (path: string): string => loosely(path).split('/').at(-1)!;

/** Makes a function that finds, among `files`, the one that a detached header names. */
export function dataFileFinder(
  files: Source[],
  headerCount: number,
): (header: Source, path: string) => Source | undefined {
  const [byName, byLooseName, byBase] = [normalize, loosely, baseOf].map((keyOf) => {
    const index = new Map<string, Source[]>();
    for (const file of files) if (!index.get(keyOf(file.name))?.push(file)) index.set(keyOf(file.name), [file]);
    return (path: string) => index.get(keyOf(path)) ?? [];
  });
  return (header, path) => {
    // A file picker drops the folders, and a header may name one that has moved; so the bare name will do beside the
    // header. Elsewhere it will only if it cannot be another scan's.
    const anywhere = headerCount === 1 && byBase(path).length === 1 ? byBase(path) : [];
    const [named, beside] = [path, baseOf(path)].map((each) => `${header.name}/../${each}`);
    return [byName(named), byLooseName(named), byLooseName(beside), anywhere].flat().find((file) => file !== header);
  };
}
