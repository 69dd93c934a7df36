import { open } from 'node:fs/promises';

async function readRange(path: string, start: number, end: number): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, end - start));
  const handle = await open(path);
  try {
    for (let at = 0; at < bytes.length;) {
      const { bytesRead } = await handle.read(bytes, at, bytes.length - at, start + at);
      if (!bytesRead) throw new Error('it has become shorter');
      at += bytesRead;
    }
    return bytes.buffer;
  } finally {
    await handle.close();
  }
}

/** Node's `openAsBlob` takes a file's size modulo 2³². This has as much of a File as our readers use. */
export function largeFile(path: string, name: string, size: number): File {
  const slice = (start = 0, end = size): Pick<Blob, 'arrayBuffer'> => ({
    arrayBuffer: () => readRange(path, start, Math.min(end, size)),
  });
  return Object.defineProperties(new File([], name), { size: { value: size }, slice: { value: slice } });
}
