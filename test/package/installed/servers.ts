// Servers on loopback that end with the test.
import { spawn } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ENV } from './run.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Serves a folder under `base`. It records each path asked for, and each violation of `policy`, also a worker's. */
export async function serve(folder: string, { base = '/', policy = '', cors = false } = {}) {
  const [paths, violations]: string[][] = [[], []];
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url!, 'http://127.0.0.1').pathname);
    if (path === '/report') violations.push(await text(request));
    if (path === '/report' || path === '/favicon.ico') return response.writeHead(204).end();
    paths.push(path);
    const file = join(folder, path.slice(base.length).replace(/^$/, 'index.html'));
    const body = path.startsWith(base) && (await readFile(file).catch(() => undefined));
    if (!body) return response.writeHead(404).end();
    if (policy) response.setHeader('content-security-policy', `${policy}; report-uri /report`);
    if (cors) response.setHeader('access-control-allow-origin', '*');
    return response.setHeader('content-type', TYPES[extname(file)] ?? 'application/octet-stream').end(body);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${(server.address() as any).port}`;
  return { origin, url: origin + base, paths, violations };
}

/** Starts a Node program that prints the address it serves, and gives that. */
export function startServer(cwd: string, ...args: string[]): Promise<string> {
  const child = spawn(process.execPath, args, { cwd, env: ENV });
  const ended = new Promise((done) => child.on('close', done));
  onTestFinished(async () => void (child.kill() && (await ended)));
  let output = '';
  return new Promise((found, fail) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const url = /(http:\/\/127\.0\.0\.1:\d+\S*)\s/.exec((output += chunk));
        if (url) found(url[1]);
      });
    }
    void ended.then(() => fail(new Error(output)));
  });
}
