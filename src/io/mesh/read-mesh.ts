import type { Progress } from '../../core/progress.js';
import { subtract } from '../../core/vec.js';
import { meshBounds } from '../../mesh/measure.js';
import type { Mesh } from '../../mesh/mesh.js';
import { repairMesh } from '../../mesh/repair/repair-mesh.js';
import type { Warning } from '../../volume/volume.js';
import { withReader } from '../bytes/reader.js';
import { readAll, viewOf, type Source } from '../bytes/source.js';
import { corrupt, notAVolume, tooLarge } from '../errors.js';
import { readObj } from '../obj/obj.js';
import { readPly } from '../ply/ply.js';
import { readBinaryStl, readTextStl } from '../stl/stl.js';
import { findMesh } from './find-mesh.js';
import { decodeMeshText, MESH_SNIFF_BYTES, STL_HEADER_BYTES, type MeshFormat } from './mesh-format.js';
import { MM_PER_UNIT, type MeshOptions } from './mesh-options.js';
import { checkCounts, SIMPLIFY } from './surface-builder.js';

const READERS = { 'binary-stl': readBinaryStl, 'text-stl': readTextStl, obj: readObj, ply: readPly };
/** Text is read as one string, and V8's longest has 537 million characters. */
const MAX_BYTES = 500e6;
const MAX_COORDINATE_MM = 1e9;
/** The longest side of a mesh in millimetres is expected in this range. A whole skeleton in metres is below it. */
const [SMALLEST_LIKELY, LARGEST_LIKELY] = [2, 2500];

async function readWhole(source: Source, format: MeshFormat): Promise<Uint8Array> {
  const { name, size = 0 } = source;
  if (format === 'binary-stl' && size <= MAX_BYTES) {
    const head = await withReader(source, true, (reader) => reader.peek(STL_HEADER_BYTES));
    // A count that the file has no room for is damage, which the reader reports.
    if (head.length >= STL_HEADER_BYTES) checkCounts(name, Math.min(viewOf(head).getUint32(80, true), size / 50));
  }
  return readAll(source, MAX_BYTES, () => tooLarge(name, `has more than ${MAX_BYTES / 1e6} MB`, SIMPLIFY));
}

/** 3D Slicer writes `SPACE=RAS` or `SPACE=LPS` into the header of an STL, and into a comment of the others. */
function declaresRas(bytes: Uint8Array, format: MeshFormat): boolean {
  return /\bSPACE\s*=\s*RAS\b/i.test(
    decodeMeshText(bytes.subarray(0, format === 'binary-stl' ? 80 : MESH_SNIFF_BYTES)),
  );
}

function sizeWarnings(mesh: Mesh, name: string): Warning[] {
  const { min, max } = meshBounds(mesh);
  const size = Number(Math.max(...subtract(max, min)).toPrecision(3));
  if (size >= SMALLEST_LIKELY && size <= LARGEST_LIKELY) return [];
  const guess = size < SMALLEST_LIKELY ? 'metres or inches' : 'micrometres';
  return [
    { code: 'unlikely-size', message: `${name} is ${size} mm long, so it may be in ${guess}. If so, set its unit.` },
  ];
}

export async function readMesh(
  sources: Source[],
  { unit, space }: Pick<MeshOptions, 'unit' | 'space'>,
  progress: (progress: Progress) => void,
): Promise<Mesh> {
  const { source, format } = await findMesh(sources);
  const { name } = source;
  const bytes = await readWhole(source, format);
  progress({ stage: 'Reading' });
  const { positions, triangles } = READERS[format](name, bytes);
  if (!triangles.length) throw notAVolume(name, 'has no faces', 'Make a closed surface of it first.');

  const mm = MM_PER_UNIT[unit ?? 'mm'];
  // RAS to LPS is half a turn about z, so the triangles keep their sense.
  const across = (space ? space === 'RAS' : declaresRas(bytes, format)) ? -mm : mm;
  for (let i = 0; i < positions.length; i++) {
    positions[i] *= i % 3 === 2 ? mm : across;
    if (!(Math.abs(positions[i]) < MAX_COORDINATE_MM)) throw corrupt(name, `has a vertex at ${positions[i]}`);
  }

  progress({ stage: 'Repairing' });
  const mesh = repairMesh({ positions, triangles }, name);
  if (!unit) mesh.warnings.unshift(...sizeWarnings(mesh, name));
  return mesh;
}
