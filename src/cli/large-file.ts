import { rangeOnDisk } from '../io/loader/disk-file.js';

/** Node's `openAsBlob` takes a file's size modulo 2³². This has as much of a File as our readers use. */
export function largeFile(path: string, name: string, size: number): File {
  const slice = (start = 0, end = size): Pick<Blob, 'arrayBuffer'> => ({
    arrayBuffer: async () => rangeOnDisk(path, start, Math.min(end, size)),
  });
  return Object.defineProperties(new File([], name), { size: { value: size }, slice: { value: slice } });
}
