// STL lists each triangle with its own corners. The normals are passed over: many writers leave them zero.
import type { Surface } from '../../mesh/surface.js';
import { viewOf } from '../bytes/source.js';
import { corrupt, cutShort, quote } from '../errors.js';
import { decodeMeshText, STL_HEADER_BYTES, STL_TRIANGLE_BYTES } from '../mesh/mesh-format.js';
import { checkCounts, SurfaceBuilder } from '../mesh/surface-builder.js';
import { Words } from '../mesh/words.js';

export function readBinaryStl(name: string, bytes: Uint8Array): Surface {
  if (bytes.length < STL_HEADER_BYTES) throw cutShort(name);
  const view = viewOf(bytes);
  const room = (bytes.length - STL_HEADER_BYTES) / STL_TRIANGLE_BYTES;
  // A writer that streams cannot go back to fill in the count.
  const count = view.getUint32(80, true) || (Number.isInteger(room) ? room : 0);
  if (count > room) throw cutShort(name);
  checkCounts(name, count);
  const rest = bytes.subarray(STL_HEADER_BYTES + STL_TRIANGLE_BYTES * count);
  if (rest.length >= STL_TRIANGLE_BYTES && rest.some((byte) => byte !== rest[0])) {
    throw corrupt(name, `holds more than the ${count} triangles that it declares`);
  }
  const positions = new Float32Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    const corners = STL_HEADER_BYTES + STL_TRIANGLE_BYTES * triangle + 12;
    for (let i = 0; i < 9; i++) positions[9 * triangle + i] = view.getFloat32(corners + 4 * i, true);
  }
  return { positions, triangles: new Uint32Array(3 * count).map((_, corner) => corner) };
}

/** The file may hold several solids. */
export function readTextStl(name: string, bytes: Uint8Array): Surface {
  // Some writers use capitals.
  const text = decodeMeshText(bytes).toLowerCase();
  const words = new Words(name, text);
  const surface = new SurfaceBuilder(name);
  let corners: number[] = [];
  let [isOpen, isInFacet] = [false, false];
  for (let word; (word = words.next());) {
    if (word === 'vertex') {
      corners.push(surface.addVertex(words.number(), words.number(), words.number()));
    } else if (word === 'facet') {
      if (isInFacet) throw words.fault('a facet that begins inside another');
      isOpen = isInFacet = true;
    } else if (word === 'normal') {
      for (let i = 0; i < 3; i++) words.nextInLine();
    } else if (word === 'endfacet') {
      if (corners.length < 3) throw words.fault('a facet with fewer than three vertices');
      surface.addPolygon(corners);
      [corners, isInFacet] = [[], false];
    } else if (!isInFacet && !corners.length) {
      // Between facets: "solid" or "endsolid" with a name of any words, or a comment.
      if (word.startsWith('end')) isOpen = false;
      words.skipLine();
    } else if (word !== 'outer' && word !== 'loop' && word !== 'endloop') {
      throw text.endsWith(word) ? cutShort(name) : words.fault(`${quote(word)} inside a facet`);
    }
  }
  if (isOpen || isInFacet) throw cutShort(name);
  return surface.finish();
}
