import type { Surface } from '../../mesh/surface.js';
import { viewOf } from '../bytes/source.js';
import { corrupt, cutShort } from '../errors.js';
import { decodeMeshText, MESH_SNIFF_BYTES } from '../mesh/mesh-format.js';
import { checkCounts, SurfaceBuilder } from '../mesh/surface-builder.js';
import { Words } from '../mesh/words.js';
import { parsePlyHeader, type PlyHeader, type PlyType } from './ply-header.js';

/** The values after the header, one by one. */
interface Values {
  read(type: PlyType): number;
  /** For what is not used, such as a normal, which may be "nan". */
  skip(type: PlyType): void;
  isAtEnd(): boolean;
}

function textValues(name: string, bytes: Uint8Array, header: PlyHeader): Values {
  const words = new Words(name, decodeMeshText(bytes), header.length);
  return {
    read: () => words.number(),
    skip() {
      if (!words.next()) throw cutShort(name);
    },
    isAtEnd: () => !/^[-+.\d]/.test(words.next()),
  };
}

function binaryValues(name: string, bytes: Uint8Array, { format }: PlyHeader): Values {
  const view = viewOf(bytes);
  // One character a byte. A carriage return before the line feed is the header's only if its other lines have one.
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, MESH_SNIFF_BYTES));
  const end = (/ply\r(?!\n)/i.test(head) ? /^\s*end_header\r/im : /^\s*end_header.*\r?\n/im).exec(head);
  let at = end ? end.index + end[0].length : Infinity;
  function read([size, getter]: PlyType): number {
    if ((at += size) > bytes.length) throw cutShort(name);
    return view[getter](at - size, format === 'binary_little_endian');
  }
  return {
    read,
    skip: read,
    isAtEnd: () => bytes.subarray(at).every((byte) => byte === 0 || byte === 10 || byte === 13),
  };
}

/** In a strip every other triangle is reversed, and −1 begins a new strip. */
function addStrips(surface: SurfaceBuilder, indices: number[]): void {
  let start = 0;
  indices.forEach((index, i) => {
    const odd = (i - start) % 2;
    if (index < 0) start = i + 1;
    else if (i - start >= 2) surface.addPolygon([indices[i - 2 + odd], indices[i - 1 - odd], index]);
  });
}

/** Reads the vertices, and the faces or triangle strips, of a PLY in text or in either byte order. */
export function readPly(name: string, bytes: Uint8Array): Surface {
  const header = parsePlyHeader(name, decodeMeshText(bytes.subarray(0, MESH_SNIFF_BYTES)));
  const countOf = (element: string): number => header.elements.find(({ name }) => name === element)?.count ?? 0;
  checkCounts(name, countOf('face'), countOf('vertex'));
  const values = (header.format === 'ascii' ? textValues : binaryValues)(name, bytes, header);
  const surface = new SurfaceBuilder(name);

  for (const { name: element, count, properties } of header.elements) {
    const axes = properties.map((each) =>
      element === 'vertex' && !each.lengthType ? ['x', 'y', 'z'].indexOf(each.name) : -1,
    );
    if (element === 'vertex' && ![0, 1, 2].every((axis) => axes.includes(axis))) {
      throw corrupt(name, 'has vertices without x, y and z');
    }
    const hasCorners = element === 'face' || element === 'tristrips';
    const corners = hasCorners ? properties.find((each) => /^vertex_ind(ex|ices)$/.test(each.name)) : undefined;
    const point = [0, 0, 0];
    for (let item = 0; item < count && properties.length; item++) {
      properties.forEach((property, i) => {
        const length = property.lengthType ? values.read(property.lengthType) : 1;
        if (length !== length >>> 0) throw corrupt(name, `has a list whose length is ${length}`);
        if (property === corners) {
          checkCounts(name, 0, length);
          const indices: number[] = [];
          while (indices.length < length) indices.push(values.read(property.type));
          if (element === 'face') surface.addPolygon(indices);
          else addStrips(surface, indices);
        } else if (axes[i] >= 0) {
          point[axes[i]] = values.read(property.type);
        } else {
          for (let left = length; left > 0; left--) values.skip(property.type);
        }
      });
      if (element === 'vertex') surface.addVertex(point[0], point[1], point[2]);
    }
  }
  if (!values.isAtEnd()) throw corrupt(name, 'holds more than its header declares');
  return surface.finish();
}
