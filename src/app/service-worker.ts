// Keeps one release of the site for use offline. It stores the build's listed files when it is installed, and never
// anything that a page asks for: so no scan, and no address that names one.

/** What build/offline.ts writes in front of this script. */
export interface Release {
  version: string;
  /** By name. A script, style or image has its hash; a page, the scripts that it must name. */
  files: Record<string, { integrity: string } | { scripts: string[] }>;
}
declare const RELEASE: Release;

// TypeScript's library for workers cannot be loaded beside that for pages.
interface WorkerEvent {
  request: Request;
  source: { id: string };
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ id: string; url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
/** Other sites of the origin, and copies of this one under other paths, have caches too. */
const CACHE_PREFIX = `skiagram ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE.version;

/** Fails for a file of another release, as a server gives in the middle of an upload. */
async function download(name: string): Promise<Response> {
  const file = RELEASE.files[name];
  const response = await fetch(scope + name, { cache: 'no-cache', ...('integrity' in file && file) });
  if (!response.ok) throw new Error(`${name} answered HTTP ${response.status}.`);
  if ('integrity' in file) return response;
  // Some servers add to a page, so it has no fixed hash.
  const text = await response.text();
  if (!file.scripts.every((script) => text.includes(script))) throw new Error(`${name} is of another release.`);
  // Some redirect index.html to its folder, and a browser refuses to navigate to a stored response that was redirected.
  return new Response(text, { headers: response.headers });
}

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  try {
    await Promise.all(Object.keys(RELEASE.files).map(async (name) => cache.put(scope + name, await download(name))));
  } catch (error) {
    await caches.delete(CACHE);
    throw error;
  }
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The listed file that a URL asks for. A page reads its own query; on any other URL, a query may name a scan. */
function fileOf(href: string, isPage: boolean): string | undefined {
  const { origin, pathname, search } = new URL(href);
  if (!(origin + pathname).startsWith(scope) || (search && !isPage)) return undefined;
  const path = (origin + pathname).slice(scope.length);
  const names = isPage ? [path, `${path || 'index'}.html`] : [path];
  return names.find((name) => Object.hasOwn(RELEASE.files, name));
}

/** Another tab still needs the files of the release that it was opened with. */
async function takeOverIfAlone(pageId: string): Promise<void> {
  const pages = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  if (pages.every(({ id, url }) => id === pageId || !fileOf(url, true))) await self.skipWaiting();
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(activate()));
self.addEventListener('message', (event) => event.waitUntil(takeOverIfAlone(event.source.id)));
self.addEventListener('fetch', (event) => {
  const { request } = event;
  const name = request.method === 'GET' && fileOf(request.url, request.mode === 'navigate');
  if (!name) return;
  const stored = caches.match(scope + name, { cacheName: CACHE, ignoreVary: true });
  event.respondWith(stored.then((response) => response ?? fetch(request)));
});
