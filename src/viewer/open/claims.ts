// Files that are for a feature, and not for the scan. They are set aside, and opened once the scan is.
import { isMeshFile } from '../../io/mesh/is-mesh-file.js';
import type { Context, State } from '../state.js';
import { pickXrays } from '../xrays/pick-xrays.js';
import { openFiles } from './open-files.js';

interface Claim {
  /** Picks its own from the files. A folder may hold thousands, and bytes are slow to read. */
  pick(files: File[], state: State): Promise<File[]>;
  open(context: Context, files: File[]): Promise<void>;
}

/** Among more files than this, only a name can single one out. */
const FEW_FILES = 16;
const HEAD_BYTES = 4096;

async function isForBodies(file: File, isAmongFew: boolean): Promise<boolean> {
  if (!isAmongFew && !/\.(stl|obj|ply)(\.gz)?$/i.test(file.name)) return false;
  const head = /\.json$/i.test(file.name) ? await file.slice(0, HEAD_BYTES).text() : '';
  return /"bodies"\s*:/.test(head) || isMeshFile(file);
}

const CLAIMS: Claim[] = [
  {
    async pick(files) {
      const isOurs = await Promise.all(files.map((file) => isForBodies(file, files.length <= FEW_FILES)));
      // An OBJ's materials come along with it, and are no scan.
      return files.filter(({ name }, i) => isOurs[i] || (/\.mtl$/i.test(name) && isOurs.includes(true)));
    },
    open: async (context, files) => (await import('../bodies/open-bodies.js')).openBodies(context, files),
  },
  {
    pick: async (files, state) => (state.controls.includes('xrays') ? pickXrays(files, state) : []),
    open: async (context, files) => (await import('../xrays/open-xrays.js')).openXrays(context, files),
  },
];

export async function openAll(context: Context, files: File[], areLabels: boolean): Promise<void> {
  const { state } = context;
  const claimed = new Map<Claim, File[]>();
  let rest = files;
  for (const claim of areLabels ? [] : CLAIMS) {
    const picked = await claim.pick(rest, state);
    if (picked.length) claimed.set(claim, picked);
    rest = rest.filter((file) => !picked.includes(file));
  }
  if (rest.length || !claimed.size) await openFiles(context, rest, areLabels);
  else context.set({ error: undefined });
  if (!claimed.size) return;
  await context.until(
    ['request', 'scan', 'isChoosing'],
    () => state.request === state.scan?.request && !state.isChoosing,
  );
  // They were meant for the scan that came with them, and that has failed.
  if (state.error && !('series' in state.error && state.error.series)) return;
  for (const [claim, picked] of claimed) await claim.open(context, picked);
}
