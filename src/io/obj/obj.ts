import type { Surface } from '../../mesh/surface.js';
import { quote, unsupported } from '../errors.js';
import { decodeMeshText } from '../mesh/mesh-format.js';
import { SurfaceBuilder } from '../mesh/surface-builder.js';
import { Words } from '../mesh/words.js';

/** Reads the vertices and faces of a Wavefront OBJ. All its objects and groups make one surface. */
export function readObj(name: string, bytes: Uint8Array): Surface {
  const words = new Words(name, decodeMeshText(bytes).toLowerCase());
  const surface = new SurfaceBuilder(name);
  const coordinate = (): number => words.number(words.nextInLine());
  for (let keyword; (keyword = words.next()); words.skipLine()) {
    if (keyword === 'v') {
      surface.addVertex(coordinate(), coordinate(), coordinate());
    } else if (keyword === 'f') {
      const corners: number[] = [];
      for (let word; (word = words.nextInLine());) {
        // vertex/texture/normal, counted from 1, or back from the latest vertex.
        const index = Number(word.split(/[/#]/, 1)[0]);
        if (!index) throw words.fault(`${quote(word)} in place of a vertex's number`);
        corners.push(index < 0 ? surface.vertexCount + index : index - 1);
        if (word.includes('#')) break;
      }
      if (corners.length < 3) throw words.fault('a face with fewer than three vertices');
      surface.addPolygon(corners);
    } else if (keyword === 'surf') {
      throw unsupported(name, 'holds free-form surfaces', 'Export it as polygons.');
    }
  }
  return surface.finish();
}
