// The worker's side of inputs.ts.
import { rangedSource, type Ranges, type Source } from '../bytes/source.js';
import { missing, reasonOf } from '../errors.js';
import { inParallel } from '../../core/in-parallel.js';
import { canStreamBlobs, readFromBlob } from './blob-stream.js';
import { rangeOnDisk, readFromDisk } from './disk-file.js';
import type { Input, RangeReply, RangeRequest } from './inputs.js';
import { openUrl, type FetchOptions } from '../net/open-url.js';

const PARALLEL_DOWNLOADS = 6;

function rangeClient(port: MessagePort): (input: number, start: number, end: number) => Promise<ArrayBuffer> {
  const waiting = new Map<number, (reply: RangeReply) => void>();
  let nextId = 0;
  port.onmessage = ({ data }: MessageEvent<RangeReply>) => {
    waiting.get(data.id)!(data);
    waiting.delete(data.id);
  };
  return (input, start, end) =>
    new Promise((resolve, reject) => {
      waiting.set(nextId, (reply) => ('bytes' in reply ? resolve(reply.bytes) : reject(reply.failure)));
      port.postMessage({ id: nextId++, input, start, end } satisfies RangeRequest);
    });
}

function fileSource(
  { name, size, blob, path }: Exclude<Input, { url: string }>,
  askPage: (start: number, end: number) => Promise<ArrayBuffer>,
): Source {
  async function attempt<Result>(work: () => Result): Promise<Awaited<Result>> {
    try {
      return await work();
    } catch (error) {
      throw missing(name, `cannot be read (${reasonOf(error)})`, 'It may be a folder, or have been moved or changed.');
    }
  }
  function range(start: number, end: number): ArrayBuffer | Promise<ArrayBuffer> {
    if (path) return rangeOnDisk(path, start, Math.min(end, size));
    return blob ? blob.slice(start, end).arrayBuffer() : askPage(start, end);
  }
  const read: Ranges['read'] = (start, end) => attempt(async () => new Uint8Array(await range(start, end)));
  const ranges: Ranges = { size: async () => size, read };
  if (path) ranges.readInto = (target, start) => attempt(() => readFromDisk(path, start, target));
  else if (blob && canStreamBlobs())
    ranges.readInto = (target, start) => attempt(() => readFromBlob(blob, start, target));
  return rangedSource(name, ranges, size);
}

export async function openInputs(inputs: Input[], port: MessagePort, fetching: FetchOptions): Promise<Source[]> {
  const ask = rangeClient(port);
  const urls = inputs.filter((input) => 'url' in input).length;
  let downloaded = 0;
  const sources = await inParallel([...inputs.entries()], PARALLEL_DOWNLOADS, async ([index, input]) => {
    if ('url' in input) {
      if (urls === 1) return openUrl(input.url, fetching);
      const files = await openUrl(input.url, { ...fetching, progress: () => undefined });
      await files[0]?.ranges?.size();
      fetching.progress(++downloaded / urls, downloaded === urls);
      return files;
    }
    return [fileSource(input, (start, end) => ask(index, start, end))];
  });
  return sources.flat();
}
