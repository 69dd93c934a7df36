import { hasMagic } from '../bytes/source.js';
import { MESH_SNIFF_BYTES, meshFormatOf } from './mesh-format.js';

async function inflatedHead(file: Blob): Promise<Uint8Array> {
  const reader = file.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const head = new Uint8Array(MESH_SNIFF_BYTES);
  let length = 0;
  while (length < head.length) {
    const { value } = await reader.read();
    if (!value) break;
    head.set(value.subarray(0, head.length - length), length);
    length += value.length;
  }
  await reader.cancel();
  return head.subarray(0, length);
}

/**
 * Whether a dropped file is for `loadMesh`, from its first bytes, also under gzip. A file with a mesh's extension counts
 * as well, so that a damaged one is refused as a mesh. Never rejects.
 */
export async function isMeshFile(file: Blob): Promise<boolean> {
  if (/\.(stl|ply)(\.gz)?$/i.test((file as Partial<File>).name ?? '')) return true;
  try {
    const head = new Uint8Array(await file.slice(0, MESH_SNIFF_BYTES).arrayBuffer());
    if (hasMagic(head, 'DICM', 128)) return false;
    return !!(hasMagic(head, '\x1f\x8b\x08') ? meshFormatOf(await inflatedHead(file)) : meshFormatOf(head, file.size));
  } catch {
    return false;
  }
}
