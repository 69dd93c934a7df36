import { createServer, type RequestListener } from 'node:http';
import { onTestFinished } from 'vitest';
import { join } from './read.js';

/** A server on loopback for the length of one test. It keeps the path and headers of each request. */
export async function serve(listener: RequestListener) {
  const requests: { path: string; headers: any }[] = [];
  const server = createServer((request, response) => {
    requests.push({ path: request.url!, headers: request.headers });
    listener(request, response);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const close = () => new Promise((closed) => server.close(closed).closeAllConnections());
  onTestFinished(async () => void (await close()));
  return { url: `http://127.0.0.1:${(server.address() as any).port}`, requests, close };
}

/** The body of a DICOMweb answer, with the boundary `b`. */
export const multipart = (files: Uint8Array[]) =>
  join(...files.flatMap((file) => ['--b\r\nContent-Type: application/dicom\r\n\r\n', file, '\r\n']), '--b--\r\n');
