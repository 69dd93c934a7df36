// The page's side of an input: what is sent to the worker, and how the worker gets at what cannot be sent.
import { refuseOption } from '../../core/error.js';
import { nodeThreads } from '../../core/node.js';
import { unnamed } from './data-files.js';
import { clean, quote, reasonOf } from '../errors.js';

type Item = Blob | ArrayBufferLike | ArrayBufferView | string | URL;

/** A File, a Blob, bytes or a URL, or a list of them. */
export type VolumeInput = Item | Iterable<Item> | ArrayLike<Item>;

/** A file with neither `blob` nor `path` stays with the page, which hands out ranges of it on request. */
export type Input = { url: string } | { name: string; size: number; blob?: Blob; path?: string };

/** Where the command's Files lie. The worker reads those itself, in a fraction of the time that a Blob's slices take. */
export const diskPaths = /* @__PURE__ */ new WeakMap<Blob, string>();

export interface RangeRequest {
  id: number;
  input: number;
  start: number;
  end: number;
}

export type RangeReply = { id: number } & ({ bytes: ArrayBuffer } | { failure: string });

// By tag, since instanceof fails for what comes from another frame.
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);
const isBlob = (value: unknown): value is Blob => value instanceof Blob || /^(Blob|File)$/.test(tagOf(value));
const isUrl = (value: unknown): value is string | URL => typeof value === 'string' || tagOf(value) === 'URL';
const isBuffer = (value: unknown): value is ArrayBufferLike => /^(Shared)?ArrayBuffer$/.test(tagOf(value));
const isItem = (value: unknown): value is Item =>
  isBlob(value) || isUrl(value) || isBuffer(value) || ArrayBuffer.isView(value);

function resolve(address: string | URL): string {
  let url: URL | undefined;
  try {
    if (String(address).trim()) url = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    // Refused below.
  }
  // fetch would refuse it too, in a message that quotes the password.
  if (url?.username || url?.password) refuseOption('A URL cannot hold a password: give Authorization in headers.');
  if (url && (url.protocol !== 'file:' || !nodeThreads())) return url.href;
  const hint = nodeThreads() ? ' For a file on disk, pass what fs.openAsBlob gives.' : '';
  return refuseOption(`${quote(String(address))} is not a URL that can be fetched.${hint}`);
}

/** A list of files, Blobs, bytes or URLs, whatever form the input had. */
export function listItems(input: VolumeInput): Item[] {
  const items: unknown[] = isItem(input) ? [input] : typeof input === 'object' && input ? Array.from(input) : [];
  if (items.length && items.every(isItem)) return items;
  return refuseOption('The input must be a File, a Blob, bytes or a URL, or a list of at least one of them.');
}

export function listHeaders(headers?: HeadersInit): [string, string][] {
  try {
    return headers ? [...new Headers(headers)] : [];
  } catch {
    // The platform's message would quote the value, which may be a secret.
    return refuseOption('headers must be valid HTTP header names and values.');
  }
}

export function describeItem(item: Item, index: number, length: number): Input {
  if (isUrl(item)) return { url: resolve(item) };
  if (!isBlob(item)) return { name: unnamed(index, length), size: item.byteLength };
  const { webkitRelativePath, name } = item as Partial<File>;
  // Node cannot send a Blob that is backed by a file to a worker.
  const blob = nodeThreads() ? undefined : item;
  return {
    name: clean(webkitRelativePath || name || '') || unnamed(index, length),
    size: item.size,
    blob,
    path: diskPaths.get(item),
  };
}

async function copyRange(item: Item, start: number, end: number): Promise<ArrayBuffer> {
  if (isBlob(item)) return item.slice(start, end).arrayBuffer();
  const bytes = ArrayBuffer.isView(item)
    ? new Uint8Array(item.buffer, item.byteOffset, item.byteLength)
    : new Uint8Array(item as ArrayBufferLike);
  return bytes.slice(start, end).buffer as ArrayBuffer;
}

/** Answers the worker's requests for ranges. The caller's bytes are neither detached nor copied whole. */
export function serveRanges(port: MessagePort, items: Item[]): void {
  port.onmessage = ({ data: { id, input, start, end } }: MessageEvent<RangeRequest>) =>
    copyRange(items[input], start, end).then(
      (bytes) => port.postMessage({ id, bytes } satisfies RangeReply, [bytes]),
      (error) => port.postMessage({ id, failure: reasonOf(error) } satisfies RangeReply),
    );
}
