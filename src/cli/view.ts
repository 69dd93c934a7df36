import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UsageError, type Arguments } from './arguments.js';
import { serveFiles, serveUrl } from './input-routes.js';
import { findInputs } from './input.js';
import type { VIEW } from './options.js';
import { serveRoutes } from './server.js';
import { siteRoutes } from './site-routes.js';
import { print, warn } from './terminal.js';

/** No shell is involved, so the address is only ever an argument. */
function openBrowser(address: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = process.env.BROWSER ? [process.env.BROWSER] : (openers[process.platform] ?? ['xdg-open']);
  const failed = (): void => warn('No browser could be started. Open the address yourself.');
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', failed)
    .on('exit', (code) => code && failed())
    .unref();
}

export async function view({
  inputs,
  port = 0,
  noOpen,
  air,
  water,
  spacing,
  labels,
  header = [],
}: Arguments<typeof VIEW>): Promise<void> {
  const hasLevels = air !== undefined || water !== undefined;
  if (hasLevels && (air === undefined || water === undefined || air === water)) {
    throw new UsageError('view needs both --air and --water, and they must differ.');
  }
  const found = { src: await findInputs(inputs), ...(labels && { labels: await findInputs(labels) }) };
  const routes = await siteRoutes(join(dirname(fileURLToPath(import.meta.url)), 'site'));
  // Loopback is open to every user of the machine, so the input's path must not be one that they can guess.
  const secretPrefix = (): string => `/${randomBytes(12).toString('hex')}`;
  // Twice: the page takes a URL out of the query, and the server a name out of that URL.
  const encoded = (path: string): string => path.split('/').map(encodeURIComponent).map(encodeURIComponent).join('/');
  const query: string[] = [];
  for (const [name, { paths, urls }] of Object.entries(found)) {
    const served = paths.length ? [await serveFiles(routes, secretPrefix(), paths)] : [];
    for (const url of urls) served.push(await serveUrl(routes, secretPrefix(), url, header));
    query.push(...served.map((path) => `${name}=${encoded(path)}`));
  }
  if (spacing) query.push(`spacing=${spacing.map(encodeURIComponent).join()}`);
  if (hasLevels) query.push(`${new URLSearchParams({ air: `${air}`, water: `${water}` })}`);
  const address = `${await serveRoutes(routes, port)}/?${query.join('&')}`;
  print(address);
  if (process.stdout.isTTY) print('Press Ctrl+C to stop.');
  if (!noOpen) openBrowser(address);
}
