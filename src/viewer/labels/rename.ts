import { parseNameTable } from '../../volume/labels/name-table.js';
import type { Context } from '../state.js';

/** Gives the open labels the names and colours of the longest table among the files. */
export async function renameStructures({ state, set }: Context, files: File[]): Promise<void> {
  const results = await Promise.allSettled(
    files.map(async (file) => parseNameTable(new Uint8Array(await file.arrayBuffer()))),
  );
  const tables = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  if (!tables.length) throw (results[0] as PromiseRejectedResult).reason;
  const [{ names, colors }] = tables.sort((a, b) => Object.keys(b.names).length - Object.keys(a.names).length);
  const { labels } = state;
  if (!labels) return;
  const structures = labels.structures.map((each) => ({
    ...each,
    name: names[each.id] ?? each.name,
    color: colors[each.id] ?? each.color,
  }));
  set({ labels: { ...labels, structures }, isSettingsOpen: true });
}
