import { refuseOption } from '../../core/error.js';
import { withReader } from '../bytes/reader.js';
import type { Source } from '../bytes/source.js';
import { inflated } from '../containers/inflate.js';
import { listZip } from '../containers/zip.js';
import { quote, unsupported } from '../errors.js';
import { describeOther, formatOf } from '../loader/sniff.js';
import { MESH_SNIFF_BYTES, meshFormatOf, type MeshFormat } from './mesh-format.js';

/** A file without its containers: a mesh, or what it is instead, to follow its name in a message. */
type Unpacked = { source: Source; format?: MeshFormat; other?: string };

const MAX_DEPTH = 3;
const UNKNOWN = 'is in no known format';

async function unpack(source: Source, depth: number): Promise<Unpacked[]> {
  const head = await withReader(source, true, (reader) => reader.peek(MESH_SNIFF_BYTES));
  const container = formatOf(head);
  if (container === 'gzip' && depth < MAX_DEPTH) return unpack(inflated(source, 'gzip'), depth + 1);
  if (container === 'zip' && source.ranges && !depth) return unpackAll(await listZip(source.name, source.ranges), 1);
  if (container === 'gzip' || container === 'zip') return [{ source, other: 'is an archive inside another' }];
  const format = container === 'dicom' ? undefined : meshFormatOf(head, source.size);
  if (format) return [{ source, format }];
  const other = container ? 'is a scan, not a mesh' : describeOther(source.name, head);
  // Only the name tells a binary STL that has odd normals and no known size, or that is damaged.
  const isStl = other === UNKNOWN && /\.stl(\.gz)?$/i.test(source.name) && head.subarray(80, 84).includes(0);
  return [isStl ? { source, format: 'binary-stl' } : { source, other }];
}

async function unpackAll(sources: Source[], depth: number): Promise<Unpacked[]> {
  const files: Unpacked[] = [];
  // macOS leaves a `._` twin beside each file that it copies.
  for (const source of sources)
    if (!/(^|\/)\._[^/]*$/.test(source.name) || sources.length === 1) files.push(...(await unpack(source, depth)));
  return files;
}

/** The one mesh among these files, which may be under gzip or in a zip. An OBJ's materials and the like are ignored. */
export async function findMesh(sources: Source[]): Promise<{ source: Source; format: MeshFormat }> {
  const files = await unpackAll(sources, 0);
  const meshes = files.flatMap(({ source, format }) => (format ? [{ source, format }] : []));
  if (meshes.length === 1) return meshes[0];
  if (meshes.length) {
    const [first, second] = meshes.map(({ source }) => quote(source.name));
    refuseOption(`The input holds ${meshes.length} meshes, such as ${first} and ${second}. Open one at a time.`);
  }
  const { source = sources[0], other = 'holds no files' } = files[0] ?? {};
  throw unsupported(source.name, other, 'Open a mesh saved as STL, OBJ or PLY.');
}
