// The HTTP routes by which `skiagram view` serves the built site. It only borrows its port, so the site must not be
// stored or installed there: a service worker would go on answering for whatever program has the port next.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join, relative, sep } from 'node:path';
import { filesUnder } from './input.js';
import { fileRoute, type Route, type Routes } from './server.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

export async function siteRoutes(site: string): Promise<Routes> {
  const index = join(site, 'index.html');
  if (!existsSync(index)) throw new Error(`The viewer is not in ${site}: run npm run build.`);
  const routes: Routes = new Map();
  for (const path of await filesUnder(site)) {
    const headers = { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' };
    routes.set(`/${relative(site, path).replaceAll(sep, '/')}`, fileRoute(path, headers));
  }
  for (const path of ['/service-worker.js', '/manifest.webmanifest']) routes.delete(path);
  // Without this link, the page asks for neither (app/offline.ts).
  const html = (await readFile(index, 'utf8')).replace(/<link rel="manifest"[^>]*>/, '');
  const page: Route = async () => ({ headers: { 'content-type': TYPES['.html'] }, body: [html] });
  return routes.set('/', page).set('/index.html', page);
}
