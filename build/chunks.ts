// Left alone, the bundler cuts what an entry loads at its start into dozens of files, one for each set of lazy features
// that share it. A plain page pays for each with a request, and with a sixth more bytes, since gzip starts afresh.
import { resolve } from 'node:path';
import { normalizePath, type Rolldown } from 'vite';

const inSource = (path: string): string => normalizePath(resolve(import.meta.dirname, '../src', path));

function importsStatically(entry: string, id: string, graph: Rolldown.ChunkingContext): boolean {
  const importers = new Set([id]);
  for (const each of importers) for (const next of graph.getModuleInfo(each)?.importers ?? []) importers.add(next);
  return id !== entry && importers.has(entry);
}

const [LIBRARY, ELEMENT] = ['index.ts', 'element.ts'].map(inSource);
const PLAIN_DATA = /[\\/]src[\\/](core|volume|mesh|geometry)[\\/]/;
const NOT_VIEWER = /^(?!.*[\\/]src[\\/]viewer[\\/])/;

/** The modules that match `test`, and that each of these entries loads at its start. */
const group = (name: string, entries: string[], test?: RegExp): Rolldown.CodeSplittingGroup => ({
  debugName: name,
  name: (id, graph) => (entries.every((entry) => importsStatically(entry, id, graph)) ? name : null),
  test,
});

/** A group also takes what its modules import, unless an earlier one has. So each imports only earlier ones. */
export const CHUNK_GROUPS: Rolldown.CodeSplittingGroup[] = [
  // A host's bundler keeps a whole chunk's side effects, and twgl.js has some. What needs no projector stays apart.
  { name: 'geometry', test: /geometry[\\/]project-point/ },
  group('volume', [LIBRARY, ELEMENT], PLAIN_DATA),
  group('projector', [LIBRARY, ELEMENT]),
  group('scene', [ELEMENT], /[\\/]src[\\/](core|volume|mesh|geometry|projector)[\\/]/),
  group('renderer', [ELEMENT], NOT_VIEWER),
  group('viewer', [ELEMENT]),
];
