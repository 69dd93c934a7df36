// An HTTP server on loopback that answers only for a fixed list of paths. No part of a request names a file.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { warn } from './terminal.js';

export interface Reply {
  status?: number;
  headers: Record<string, string | number>;
  body: AsyncIterable<Uint8Array> | Iterable<string>;
}

export type Route = (request: IncomingMessage) => Promise<Reply>;
/** By decoded path. */
export type Routes = Map<string, Route>;

const HOST = '127.0.0.1';
/** Any port will do, since a tunnel may change it. A web page that points its own name at loopback sends that name. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const textReply = (status: number, text: string): Reply => ({
  status,
  headers: { 'content-type': 'text/plain; charset=utf-8' },
  body: [`${text}\n`],
});

export const fileRoute =
  (path: string, headers: Reply['headers']): Route =>
  async () => ({ headers: { ...headers, 'content-length': (await stat(path)).size }, body: readLazily(path) });

/** Opens the file only once it is read, which for a HEAD request is never. */
async function* readLazily(path: string): AsyncIterable<Uint8Array> {
  yield* createReadStream(path);
}

export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

async function replyTo(request: IncomingMessage, routes: Routes): Promise<Reply> {
  if (!LOCAL_HOST.test(request.headers.host ?? '')) return textReply(403, 'This server answers only to localhost.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return textReply(405, 'Only GET and HEAD are allowed.');
  const route = routes.get(decodePath(request.url!.split('?')[0]));
  try {
    return route ? await route(request) : textReply(404, 'Not found.');
  } catch (error) {
    warn((error as Error).message);
    return textReply(500, 'The input cannot be read. The terminal says why.');
  }
}

async function respond(request: IncomingMessage, response: ServerResponse, routes: Routes): Promise<void> {
  const { status = 200, headers, body } = await replyTo(request, routes);
  response.writeHead(status, { ...COMMON_HEADERS, ...headers });
  await pipeline(request.method === 'HEAD' ? [] : body, response);
}

/** Gives the server's origin. */
export function serveRoutes(routes: Routes, port: number): Promise<string> {
  const server = createServer((request, response) => {
    respond(request, response, routes).catch((error) => {
      // The page stops a download when the user cancels it or leaves.
      if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') warn(error.message);
      response.destroy();
    });
  });
  return new Promise((resolve, reject) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) =>
      reject(new Error(`Port ${port} is ${code === 'EADDRINUSE' ? 'in use' : `refused (${code})`}: choose another.`)),
    );
    server.listen(port, HOST, () => resolve(`http://${HOST}:${(server.address() as AddressInfo).port}`));
  });
}
