import { refuseOption } from '../../core/error.js';
import { refuse } from '../../geometry/fields.js';

/** A file, its bytes, or its text. */
export type FileContent = Blob | ArrayBuffer | ArrayBufferView | string;

/** All of the content, or its first `limit` bytes. */
export async function contentBytes(content: FileContent, limit?: number): Promise<Uint8Array> {
  if (typeof content === 'string') return new TextEncoder().encode(content.slice(0, limit));
  if (content instanceof Blob) return new Uint8Array(await content.slice(0, limit).arrayBuffer());
  if (content instanceof ArrayBuffer) return new Uint8Array(content).subarray(0, limit);
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength).subarray(0, limit);
  }
  return refuseOption('A geometry file must be given as a File, a Blob, bytes or text.');
}

export function parseGeometryJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    return refuse(`It is not valid JSON: ${(error as Error).message.replace(/\s+/g, ' ')}.`);
  }
}
