// Files are written in a hidden folder beside their targets, and renamed only once all of them are complete.
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileError } from './terminal.js';

export interface Staging {
  write(path: string, content: Uint8Array | string): void;
  /** For a file that is written in parts. */
  append(path: string, part: Uint8Array): void;
  /** Puts every file in its place. Until then, an exit of any kind removes them. */
  commit(): void;
}

function attempt<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(path, 'written', error);
  }
}

/** Refuses to write over a folder, a device, or a file that is being read. */
export function checkTargets(targets: string[], sources: string[]): void {
  const existing = targets.filter((path) => existsSync(path));
  const real = new Set(existing.length ? sources.map((path) => realpathSync(path)) : []);
  for (const path of existing) {
    if (!statSync(path).isFile()) throw new Error(`${path} cannot be written: it is not a plain file.`);
    if (real.has(realpathSync(path))) throw new Error(`${path} cannot be written: it is also an input.`);
  }
}

/** For files in the folder of `output`, which is made if need be. */
export function stageBeside(output: string): Staging {
  const folder = resolve(dirname(output));
  const firstMade = attempt(output, () => mkdirSync(folder, { recursive: true }));
  const hidden = attempt(output, () => mkdtempSync(join(folder, '.skiagram-')));
  const staged = (path: string): string => join(hidden, basename(path));
  const paths = new Set<string>();

  process.on('exit', () => {
    rmSync(hidden, { recursive: true, force: true });
    try {
      for (let made = folder; firstMade && made.length >= firstMade.length; made = dirname(made)) rmdirSync(made);
    } catch {
      // It has files in it, and stays.
    }
  });
  function put(path: string, content: Uint8Array | string, write: typeof appendFileSync): void {
    attempt(path, () => write(staged(path), content));
    paths.add(path);
  }
  return {
    write: (path, content) => put(path, content, writeFileSync),
    append: (path, part) => put(path, part, appendFileSync),
    // Synchronous, so that no signal is handled between two files.
    commit: () => paths.forEach((path) => attempt(path, () => renameSync(staged(path), path))),
  };
}
