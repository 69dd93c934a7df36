// A file on disk, read in Node on the calling thread.

export function readFromDisk(path: string, start: number, target: Uint8Array): void {
  const { closeSync, openSync, readSync } = process.getBuiltinModule('node:fs');
  const file = openSync(path, 'r');
  try {
    for (let at = 0; at < target.length;) {
      const count = readSync(file, target, at, target.length - at, start + at);
      if (!count) throw new Error('it has become shorter');
      at += count;
    }
  } finally {
    closeSync(file);
  }
}

export function rangeOnDisk(path: string, start: number, end: number): ArrayBuffer {
  const bytes = new Uint8Array(Math.max(0, end - start));
  readFromDisk(path, start, bytes);
  return bytes.buffer;
}
