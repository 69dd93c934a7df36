import { viewOf } from '../bytes/source.js';

export type MeshFormat = 'binary-stl' | 'text-stl' | 'obj' | 'ply';

export const STL_HEADER_BYTES = 84;
export const STL_TRIANGLE_BYTES = 50;
/** How much of a file `meshFormatOf` looks at. An OBJ may begin with pages of comments. */
export const MESH_SNIFF_BYTES = 2 ** 16;

/** Text in UTF-8, or in UTF-16 with a byte-order mark. Other code pages spoil only names, which nothing reads. */
export function decodeMeshText(bytes: Uint8Array): string {
  const encoding = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[(bytes[0] << 8) | bytes[1]];
  return new TextDecoder(encoding).decode(bytes);
}

/** Binary STL has no magic number. This asks whether the first triangles have a unit normal, or none, and a size. */
function startsLikeBinaryStl(head: Uint8Array): boolean {
  const view = viewOf(head);
  const count = Math.min(
    view.getUint32(80, true),
    8,
    Math.floor((head.length - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES),
  );
  const triangles = Array.from({ length: count }, (_, triangle) =>
    Array.from({ length: 12 }, (_, i) =>
      view.getFloat32(STL_HEADER_BYTES + STL_TRIANGLE_BYTES * triangle + 4 * i, true),
    ),
  );
  const isPlausible = (values: number[]): boolean => {
    const [normal, size] = [Math.hypot(...values.slice(0, 3)), Math.hypot(...values.slice(3))];
    return (normal === 0 || Math.abs(normal - 1) < 0.01) && size > 1e-6 && size < 1e7;
  };
  return count > 0 && view.getUint32(80, true) < 2 ** 28 && triangles.every(isPlausible);
}

/** The mesh format that a file's first bytes show, helped by its size where that is known. */
export function meshFormatOf(head: Uint8Array, size?: number): MeshFormat | undefined {
  // First, since the header of a binary STL may begin with "solid" too.
  if (head.length > STL_HEADER_BYTES) {
    if (size === STL_HEADER_BYTES + STL_TRIANGLE_BYTES * viewOf(head).getUint32(80, true)) return 'binary-stl';
    if (startsLikeBinaryStl(head)) return 'binary-stl';
  }
  const text = decodeMeshText(head.subarray(0, MESH_SNIFF_BYTES)).trimStart();
  if (/^ply\s/i.test(text) && /^[ \t]*format\s/im.test(text)) return 'ply';
  if (text.slice(0, 512).includes('\0')) return undefined;
  if (/^solid/i.test(text) && /\b(facet\s|endsolid)/i.test(text)) return 'text-stl';
  return /^[ \t]*v([ \t]+[-+.,\de]+){3}/im.test(text) ? 'obj' : undefined;
}
