import type { Source } from './bytes/source.js';

/** What an input without a name is called in messages. */
export const unnamed = (index: number, count: number): string => (count > 1 ? `Input ${index + 1}` : 'The input');
export const isUnnamed = ({ name }: Source): boolean => /^(Input \d+|The input)$/.test(name);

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
export function dataFileFinder(files: Source[]): (header: Source, path: string) => Source | undefined {
  const indexes = [normalize, loosely, baseOf].map((keyOf) => {
    const index = new Map<string, Source[]>();
    for (const file of files) {
      const key = keyOf(file.name);
      if (!index.get(key)?.push(file)) index.set(key, [file]);
    }
    return { keyOf, index };
  });
  return (header, path) => {
    const full = `${header.name}/../${path}`;
    for (const { keyOf, index } of indexes) {
      const matches = index.get(keyOf(full))?.filter((file) => file !== header);
      // A file picker drops the folders, so the bare name will do; but another folder's file is another scan's.
      const isNear = (file: Source): boolean =>
        keyOf !== baseOf || loosely(`${file.name}/..`) === loosely(`${header.name}/..`);
      const match = matches?.find(isNear);
      if (match) return match;
    }
    return undefined;
  };
}
