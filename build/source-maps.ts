import remapping from '@jridgewell/remapping';
import MagicString from 'magic-string';
import type { Rolldown } from 'vite';

/** For a module that a plugin writes. Its text is no source file's, and its name may hold the builder's folder. */
export const NO_MAP = { mappings: '' };

/** Edits a finished chunk, and its source map if it has one: in minified code, an edit shifts all that follows. */
export function editChunk(
  chunk: Rolldown.OutputChunk,
  files: Rolldown.OutputBundle,
  edit: (code: MagicString) => void,
): void {
  const code = new MagicString(chunk.code);
  edit(code);
  if (!code.hasChanged()) return;
  chunk.code = code.toString();
  const map = files[`${chunk.fileName}.map`];
  if (map?.type !== 'asset') return;
  const shifts = code.generateMap({ hires: true, file: chunk.fileName }).toString();
  map.source = remapping([shifts, Buffer.from(map.source).toString()], () => null).toString();
}
