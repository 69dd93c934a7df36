import { refuseOption } from '../../core/error.js';
import { refuse } from '../../geometry/fields.js';

/** A file, its bytes, or its text. */
export type Content = Blob | ArrayBuffer | ArrayBufferView | string;

/** All of the content, or its first `limit` bytes. */
export async function contentBytes(content: Content, limit?: number): Promise<Uint8Array> {
  if (typeof content === 'string') return new TextEncoder().encode(content.slice(0, limit));
  if (content instanceof Blob) return new Uint8Array(await content.slice(0, limit).arrayBuffer());
  if (content instanceof ArrayBuffer) return new Uint8Array(content).subarray(0, limit);
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength).subarray(0, limit);
  }
  return refuseOption('A geometry file must be given as a File, a Blob, bytes or text.');
}

/** UTF-8, or the UTF-16 that PowerShell writes. Every format here starts with ASCII, so a zero shows which. */
export function decodeUnicode(bytes: Uint8Array): string {
  const [a, b] = bytes;
  const encoding =
    (a === 0xff && b === 0xfe) || b === 0 ? 'utf-16le' : (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

export function parseGeometryJson(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    return refuse(`It is not valid JSON: ${(error as Error).message.replace(/\s+/g, ' ')}.`);
  }
}
