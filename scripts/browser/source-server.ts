import { createReadStream, existsSync, statSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { resolve, sep } from 'node:path';
import { createServer, type Plugin } from 'vite';

export interface SourceServer {
  /** The origin, without a trailing slash. */
  url: string;
  close(): Promise<void>;
}

// Tools that run TypeScript in Node rewrite `import()`, also inside functions meant for the page; `load` is safe.
const BLANK_PAGE = `<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><script>globalThis.load = (path) => import(path)</script><body>`;

function routes(files: Record<string, string>): Plugin {
  return {
    name: 'skiagram:routes',
    configureServer({ middlewares }) {
      middlewares.use('/blank', (_, response) => response.setHeader('content-type', 'text/html').end(BLANK_PAGE));
      for (const [name, root] of Object.entries(files)) {
        middlewares.use(`/files/${name}`, (request, response) => {
          const path = resolve(root, `.${decodeURIComponent((request.url ?? '').split('?')[0])}`);
          const isInside = (path + sep).startsWith(resolve(root) + sep);
          if (!isInside || !existsSync(path) || !statSync(path).isFile()) return void response.writeHead(404).end();
          if (path.endsWith('.js')) response.setHeader('content-type', 'text/javascript');
          createReadStream(path).pipe(response.setHeader('content-length', statSync(path).size));
        });
      }
    },
  };
}

/**
 * Serves the project's source on loopback. `/blank` is an empty page whose `load('/src/x.ts')` imports a module, and
 * `/files/NAME/…` is the file or folder `files[NAME]`, byte for byte.
 */
export async function serveSource(files: Record<string, string> = {}): Promise<SourceServer> {
  const server = await createServer({
    logLevel: 'error',
    plugins: [routes(files)],
    server: { host: '127.0.0.1', port: 0, hmr: false, ws: false, watch: null },
  });
  const http = server.httpServer!;
  await new Promise<void>((listening) => http.listen(0, '127.0.0.1', listening));
  return { url: `http://127.0.0.1:${(http.address() as AddressInfo).port}`, close: () => server.close() };
}
